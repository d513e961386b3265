/**
 * The one way from a table to a fit. {@link org.posterra.fitting.Fitter} builds a {@link org.posterra.model.Model} and
 * hands it to an {@link org.posterra.model.Estimator}; whatever the estimator, the result is a
 * {@link org.posterra.model.Fit}.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.model;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
