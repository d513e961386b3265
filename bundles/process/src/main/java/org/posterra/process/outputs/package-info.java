/** What the summaries and reports of several processes share. */
@NullMarked
package org.posterra.process.outputs;

import org.jspecify.annotations.NullMarked;
