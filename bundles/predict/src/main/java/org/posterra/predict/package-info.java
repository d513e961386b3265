/** Predictions from any fit: at sites, on grids and over areas. All coordinates are in the fit's working frame. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
@NullMarked
package org.posterra.predict;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
