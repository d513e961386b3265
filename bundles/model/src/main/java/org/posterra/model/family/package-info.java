/** What a likelihood family provides. Families are services, found by name. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.family;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
