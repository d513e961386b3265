/** Layers and rasters as the page draws them, so that it needs to read no GIS format or CRS. */
@NullMarked
package org.posterra.server.preview;

import org.jspecify.annotations.NullMarked;
