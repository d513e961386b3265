/** What a process implements: its description, and one call of it. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.process.call;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
