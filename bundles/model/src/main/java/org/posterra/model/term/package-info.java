/** What a latent term of a formula provides. Term types are services, found by name. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.term;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
