/** Errors, progress, parallel loops and JSON, shared by every Posterra bundle. */
@Export
@Version("1.0.0")
@NullMarked
package org.posterra.core;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
