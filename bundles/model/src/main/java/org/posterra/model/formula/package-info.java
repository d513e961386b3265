/** The model language. A formula is parsed into a tree; no part of it is ever run as code. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.formula;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
