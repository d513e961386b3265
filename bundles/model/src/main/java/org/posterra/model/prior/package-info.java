/** Priors, and the hyperparameters that carry them. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.prior;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
