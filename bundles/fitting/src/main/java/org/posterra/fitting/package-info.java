/** From a request and a table to a fit, whichever the estimator. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
@NullMarked
package org.posterra.fitting;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
