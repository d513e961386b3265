package org.posterra.mcmc;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * Stands a Gaussian site in for each observation, so that the latent vector given any theta is Gaussian at the cost of
 * one factorisation. A site has the likelihood's average slope and curvature over where eta was seen to lie.
 *
 * @param centre the mean of each eta
 * @param reach its standard deviation
 * */
record Surrogate(LatentSystem system, double[] centre, double[] reach) {
    /** The log of site i is d (slope - curvature d / 2), where d is eta less the site's own centre. */
    record SiteTerms(Likelihood likelihood, double[] centre, double[] slope, double[] curvature) {}

    static Surrogate of(LatentSystem system, double[] centre, double[] reach) {
        return new Surrogate(
                system,
                centre,
                Vectors.map(
                        reach,
                        sd -> Math.max(sd, 1e-6 * system.model.observations().spread())));
    }

    /** Where a baseline sets the level of eta, the centres first move to the level that suits this one. */
    SiteTerms sites(Likelihood likelihood) {
        SiteTerms sites = about(centre, likelihood);
        if (!system.model.family().absorbsIntercept()) {
            return sites;
        }
        double shift = Math.max(
                -1,
                Math.min(1, StatUtils.sum(sites.slope) / Math.max(Double.MIN_NORMAL, StatUtils.sum(sites.curvature))));
        return about(Vectors.map(centre, own -> own + shift), likelihood);
    }

    private SiteTerms about(double[] middle, Likelihood likelihood) {
        double[] above = likelihood.slopes(Vectors.plus(middle, 1, reach));
        double[] below = likelihood.slopes(Vectors.plus(middle, -1, reach));
        return new SiteTerms(
                likelihood,
                middle,
                Vectors.map(above, below, (high, low) -> (high + low) / 2),
                Vectors.map(Vectors.plus(below, -1, above), reach, (fall, sd) -> Math.max(0, fall / (2 * sd))));
    }

    /** The Gaussian at theta, in the given workspace; empty where there is none. */
    Optional<Gaussian> at(double[] theta, SiteTerms sites, ConstrainedGaussian workspace) {
        try {
            double constant = system.logPriorConstant(theta);
            if (!Double.isFinite(constant)) {
                return Optional.empty();
            }
            SymmetricMatrix prior = system.assemble(system.priorWeights(theta));
            return system.factor(workspace, prior, sites.curvature)
                    ? Optional.of(new Gaussian(system, sites, prior, workspace, constant))
                    : Optional.empty();
        } catch (NotPositiveDefiniteException e) {
            return Optional.empty();
        }
    }

    /**
     * The latent vector as x = mean + T z. The posterior of (theta, z) is then a standard normal in z, times the
     * surrogate's evidence for theta, times the true likelihood over the sites: the weight.
     */
    static final class Gaussian {
        final ConstrainedGaussian factor;

        final SiteTerms sites;
        final SymmetricMatrix prior;
        private final SparseRows design;
        private final double[] mean;
        private final double logEvidence;

        private Gaussian(
                LatentSystem system,
                SiteTerms sites,
                SymmetricMatrix prior,
                ConstrainedGaussian factor,
                double constant) {
            this.sites = sites;
            this.prior = prior;
            this.factor = factor;

            design = system.model.matrix();
            double[] step = factor.solve(design.transposeTimes(siteSlopes(system.eta(system.priorMean))));
            mean = Vectors.plus(system.priorMean, 1, step);
            logEvidence = constant
                    + logSites(system.eta(mean))
                    - (Vectors.dot(step, prior.times(step)) + factor.logDeterminant()) / 2;
        }

        private double[] siteSlopes(double[] eta) {
            double[] slopes = new double[eta.length];
            Arrays.setAll(slopes, i -> sites.slope[i] - sites.curvature[i] * (eta[i] - sites.centre[i]));
            return slopes;
        }

        private double logSites(double[] eta) {
            double sum = 0;
            for (int i = 0; i < eta.length; i++) {
                double d = eta[i] - sites.centre[i];
                sum += d * (sites.slope[i] - sites.curvature[i] * d / 2);
            }
            return sum;
        }

        double[] latent(double[] z) {
            return Vectors.plus(mean, 1, factor.transform(z));
        }

        double logWeight(double[] eta) {
            return logEvidence + sites.likelihood.total(eta) - logSites(eta);
        }

        /** The gradient of the log weight in z. */
        double[] force(double[] eta) {
            return factor.transposeTransform(
                    design.transposeTimes(Vectors.plus(sites.likelihood.slopes(eta), -1, siteSlopes(eta))));
        }

        /** A draw of z given x. Constraints leave some of z free, and T'HT projects onto the rest. */
        double[] noise(double[] x, RandomGenerator random) {
            double[] z = Variates.normals(factor.noiseSize(), random);
            double[] gap = Vectors.plus(x, -1, latent(z));
            double[] data = design.transposeTimes(
                    Vectors.map(design.times(gap), sites.curvature, (change, weight) -> change * weight));
            return Vectors.plus(z, 1, factor.transposeTransform(Vectors.plus(prior.times(gap), 1, data)));
        }
    }
}
