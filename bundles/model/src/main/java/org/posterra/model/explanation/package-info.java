/** How a family or a term puts what was found of it into a report's words. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.explanation;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
