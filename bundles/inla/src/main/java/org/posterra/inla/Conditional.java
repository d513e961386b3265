package org.posterra.inla;

import java.util.List;
import org.posterra.model.latent.GaussianMixture;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The posterior of the latent vector given one theta.
 *
 * @param laplace log p(theta, y) by the Laplace approximation
 * @param logDensity the same, corrected
 * @param uncorrected the coefficients under the Gaussian approximation at the mode
 * @param converged whether the correction converged
 */
record Conditional(
        double[] theta,
        double laplace,
        double logDensity,
        double[] mean,
        SymmetricMatrix covariance,
        GaussianMixture.Shape shape,
        List<Marginal> coefficients,
        List<Marginal> uncorrected,
        Criteria.Shares shares,
        Lean lean,
        int sweeps,
        boolean converged) {}
