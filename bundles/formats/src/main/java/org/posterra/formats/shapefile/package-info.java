/** ESRI Shapefiles, plain or zipped. */
@NullMarked
package org.posterra.formats.shapefile;

import org.jspecify.annotations.NullMarked;
