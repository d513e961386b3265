/** Variograms and indicator kriging. All coordinates are in the working frame. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
@NullMarked
package org.posterra.kriging;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
