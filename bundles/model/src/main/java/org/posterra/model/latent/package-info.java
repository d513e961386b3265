/** The latent Gaussian vector: its prior, its mode given the data, and its posterior. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.latent;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
