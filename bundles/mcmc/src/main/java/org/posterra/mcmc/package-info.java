/** Markov chain Monte Carlo for any model, as an estimator service. */
@NullMarked
package org.posterra.mcmc;

import org.jspecify.annotations.NullMarked;
