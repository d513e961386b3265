/** Areas, the join of rows to them, and their neighbour graph. */
@NullMarked
package org.posterra.process.areas;

import org.jspecify.annotations.NullMarked;
