/** Fits and predictions for Java programs, with no GeoTools. Begin at {@link org.posterra.api.Posterra}. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
