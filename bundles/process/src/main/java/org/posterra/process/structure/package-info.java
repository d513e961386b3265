/** The processes that show a mesh or a neighbour graph. */
@NullMarked
package org.posterra.process.structure;

import org.jspecify.annotations.NullMarked;
