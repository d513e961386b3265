/** Processes as rendering transformations: every tile of a map is drawn from one cached fit to all the data. */
@NullMarked
package org.posterra.process.tiles;

import org.jspecify.annotations.NullMarked;
