/** A small JSON tree over Jackson's streaming parser, for summaries and model files. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.core.json;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
