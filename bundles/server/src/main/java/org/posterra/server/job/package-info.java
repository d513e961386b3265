/** The queue of jobs, and their store. */
@NullMarked
package org.posterra.server.job;

import org.jspecify.annotations.NullMarked;
