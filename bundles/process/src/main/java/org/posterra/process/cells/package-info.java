/** Cuts polygons into the cells over which a rate is summed: the area searched for events, or areas with counts. */
@NullMarked
package org.posterra.process.cells;

import org.jspecify.annotations.NullMarked;
