/** Running one job, in this JVM or in a worker's. */
@NullMarked
package org.posterra.server.run;

import org.jspecify.annotations.NullMarked;
