/** The options that an estimator or a family declares. They become inputs of every process that fits a model. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model.settings;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
