/** The attributes and places of a layer, free of any GIS library. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.data;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
