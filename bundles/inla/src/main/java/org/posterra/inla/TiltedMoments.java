package org.posterra.inla;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Parallel;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.numeric.GaussHermite;

/**
 * Each observation's true likelihood set against the rest of a Gaussian approximation.
 *
 * <p>The approximation stands in for observation i by a site, exp(g d - W d^2 / 2) with d = eta_i - its mean. Dividing
 * eta_i's marginal by the site leaves the cavity, the prediction from all other data; multiplying that by the true
 * likelihood gives the tilted distribution, a skewed and more accurate marginal. All its moments come from one
 * Gauss-Hermite rule on the Gaussian marginal.
 */
final class TiltedMoments {
    /** The least share of eta's precision that the cavity is taken to hold. */
    private static final double LEAST_CAVITY = 1e-10;

    final double[] mean;
    final double[] variance;
    final double[] thirdCumulant;
    final double[] cavityMean;
    final double[] cavityVariance;
    final double[] logCpo;
    final double[] meanLogLikelihood;
    final double[] varianceLogLikelihood;
    final double[] logMeanLikelihood;
    /** The sum over observations of log E(likelihood / site). */
    final double logNormaliser;
    /** Observations that leave no proper cavity, or whose integral failed. */
    final int failures;

    /** A Gaussian approximation as seen by the observations: their marginals and their sites. */
    record Marginals(double[] eta, double[] variance, double[] slope, double[] curvature) {
        /** The log of site i where eta is d above its mean. */
        double logSite(int i, double d) {
            return d * (slope[i] - curvature[i] * d / 2);
        }
    }

    TiltedMoments(Marginals marginals, Supplier<Likelihood> likelihoods, Observations observations) {
        int size = marginals.eta.length;
        mean = new double[size];
        variance = new double[size];
        thirdCumulant = new double[size];
        cavityMean = new double[size];
        cavityVariance = new double[size];
        logCpo = new double[size];
        meanLogLikelihood = new double[size];
        varianceLogLikelihood = new double[size];
        logMeanLikelihood = new double[size];
        AtomicInteger failed = new AtomicInteger();
        logNormaliser = Parallel.sumOverRows(
                size, (from, to) -> tilt(from, to, marginals, likelihoods.get(), observations, failed));
        failures = failed.get();
    }

    private double tilt(
            int from,
            int to,
            Marginals marginals,
            Likelihood likelihood,
            Observations observations,
            AtomicInteger failed) {
        Rules rules = new Rules();
        double total = 0;
        for (int i = from; i < to; i++) {
            double v = Math.max(marginals.variance[i], Double.MIN_NORMAL);
            double g = marginals.slope[i];
            double share = marginals.curvature[i] * v;
            double logRatio =
                    integrate(i, marginals, v, likelihood, rules.choose(observations, i, v, Math.abs(share)), rules);
            double left = Math.max(1 - share, LEAST_CAVITY);
            cavityVariance[i] = v / left;
            cavityMean[i] = marginals.eta[i] - g * cavityVariance[i];
            logCpo[i] = logRatio + (Math.log(left) - g * g * cavityVariance[i]) / 2;
            total += logRatio;
            if (!(share < 1 && Double.isFinite(logRatio))) {
                failed.incrementAndGet();
            }
        }
        return total;
    }

    private double integrate(
            int i, Marginals marginals, double v, Likelihood likelihood, GaussHermite rule, Rules scratch) {
        double sd = Math.sqrt(v);
        double[] logLikelihood = scratch.logLikelihood;
        double[] mass = scratch.mass;
        double topRatio = Double.NEGATIVE_INFINITY;
        double topLikelihood = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < rule.size(); k++) {
            double d = sd * rule.node(k);
            logLikelihood[k] = Math.max(likelihood.logDensity(i, marginals.eta[i] + d), -1e100);
            mass[k] = logLikelihood[k] - marginals.logSite(i, d);
            topRatio = Math.max(topRatio, mass[k]);
            topLikelihood = Math.max(topLikelihood, logLikelihood[k]);
        }
        double total = 0;
        double z1 = 0;
        double l1 = 0;
        double likelihoodSum = 0;
        for (int k = 0; k < rule.size(); k++) {
            mass[k] = rule.weight(k) * Math.exp(mass[k] - topRatio);
            total += mass[k];
            z1 += mass[k] * rule.node(k);
            l1 += mass[k] * logLikelihood[k];
            likelihoodSum += mass[k] * Math.exp(logLikelihood[k] - topLikelihood);
        }
        z1 /= total;
        l1 /= total;
        double z2 = 0;
        double z3 = 0;
        double l2 = 0;
        for (int k = 0; k < rule.size(); k++) {
            double z = rule.node(k) - z1;
            z2 += mass[k] * z * z;
            z3 += mass[k] * z * z * z;
            l2 += mass[k] * (logLikelihood[k] - l1) * (logLikelihood[k] - l1);
        }
        mean[i] = marginals.eta[i] + sd * z1;
        variance[i] = v * z2 / total;
        thirdCumulant[i] = v * sd * z3 / total;
        meanLogLikelihood[i] = l1;
        varianceLogLikelihood[i] = l2 / total;
        logMeanLikelihood[i] = topLikelihood + Math.log(likelihoodSum / total);
        return topRatio + Math.log(total);
    }

    /** Rules by difficulty. Likelihoods bend on a scale of about 1 in eta, so wide marginals need many points. */
    static final class Rules {
        private static final int[] SIZES = {5, 15, 41, 121};

        final double[] logLikelihood = new double[SIZES[SIZES.length - 1]];
        final double[] mass = new double[logLikelihood.length];
        private final @Nullable GaussHermite[] rules = new GaussHermite[SIZES.length];

        GaussHermite choose(Observations observations, int row, double etaVariance, double ownShare) {
            // A heavy-tailed likelihood bends on the scale of its own noise, which its share of the precision shows.
            double variance = observations.isGaussian()
                    ? 0
                    : observations.hasHeavyTails()
                            ? 0.2 + ownShare / Math.max(0.05, 1 - ownShare)
                            : etaVariance / Math.pow(observations.spread(), 2);
            // A limit is a step in eta, as narrow as the noise, wherever it lies.
            variance =
                    observations.isCensored(row) && !observations.isDiscrete() ? Math.max(2, 30 * variance) : variance;
            int level = variance < 0.2 && ownShare < 0.2 ? 0 : variance < 1.5 ? 1 : variance < 9 ? 2 : 3;
            GaussHermite rule = rules[level];
            if (rule == null) {
                rule = GaussHermite.of(SIZES[level]);
                rules[level] = rule;
            }
            return rule;
        }
    }
}
