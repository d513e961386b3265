/** GeoJSON, with the {@code crs} member of its 2008 edition. */
@NullMarked
package org.posterra.formats.geojson;

import org.jspecify.annotations.NullMarked;
