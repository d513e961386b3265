/** The integrated nested Laplace approximation (Rue, Martino and Chopin 2009), as an estimator service. */
@NullMarked
package org.posterra.inla;

import org.jspecify.annotations.NullMarked;
