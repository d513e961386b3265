/** The supernodal Cholesky factor, its ordering and its selected inverse. One symbolic analysis serves a whole fit. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
@NullMarked
package org.posterra.numeric.cholesky;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
