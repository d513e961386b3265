/** Coordinate reference systems, and the metric frame in which the work is done. */
@NullMarked
package org.posterra.process.crs;

import org.jspecify.annotations.NullMarked;
