/**
 * The GeoTools processes of the namespace {@code posterra}. They translate between GIS types and the statistical
 * bundles, and use only types that GeoServer can pass. Find them through {@code Processors}, or as a
 * {@code ProcessFactory} service; nothing here is exported.
 */
@NullMarked
package org.posterra.process;

import org.jspecify.annotations.NullMarked;
