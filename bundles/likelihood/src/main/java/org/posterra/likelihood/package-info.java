/** Estimates by likelihood, with no priors, as estimator services. */
@NullMarked
package org.posterra.likelihood;

import org.jspecify.annotations.NullMarked;
