/** GeoPackage features and attributes, as a thin layer on SQLite. */
@NullMarked
package org.posterra.formats.geopackage;

import org.jspecify.annotations.NullMarked;
