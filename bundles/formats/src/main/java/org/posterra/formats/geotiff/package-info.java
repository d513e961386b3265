/** GeoTIFF in and out. */
@NullMarked
package org.posterra.formats.geotiff;

import org.jspecify.annotations.NullMarked;
