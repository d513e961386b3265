/** ESRI ASCII grids. */
@NullMarked
package org.posterra.formats.ascii;

import org.jspecify.annotations.NullMarked;
