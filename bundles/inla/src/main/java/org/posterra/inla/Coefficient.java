package org.posterra.inla;

import java.util.Arrays;
import java.util.Optional;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentMode;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;

/**
 * One coefficient under a Gaussian approximation.
 *
 * @param contrast the weights that give it from the latent vector
 * @param direction how far the latent vector moves, on average, for one standard deviation of it
 */
record Coefficient(double[] contrast, double mean, double sd, double[] direction) {
    /** Up to this skewness a skew-normal density serves; its variance is then within half a percent. */
    private static final double MILD_SKEWNESS = 0.1;

    static Coefficient of(Model model, int index, double[] x, ConstrainedGaussian gaussian) {
        double[] contrast = Arrays.copyOf(model.fixed().contrasts().denseRow(index), x.length);
        double[] column = gaussian.solve(contrast);
        double sd = Math.sqrt(Vectors.dot(contrast, column));
        return new Coefficient(contrast, Vectors.dot(contrast, x), sd, Vectors.scaled(column, 1 / sd));
    }

    SkewNormal gaussian() {
        return new SkewNormal(mean, sd, 0);
    }

    /** The skewness is the sum of each third derivative times the cube of how far its eta moves. */
    SkewNormal simplified(Model model, double[] third) {
        double[] cubes = Arrays.stream(model.matrix().times(direction))
                .map(slope -> slope * slope * slope)
                .toArray();
        return SkewNormal.withMoments(mean, sd, Vectors.dot(cubes, third));
    }

    /** As {@link #simplified} with the tilted third cumulants if the skew is mild, and otherwise tabulated. */
    Marginal propagated(Model model, TiltedMoments.Marginals marginals, TiltedMoments tilted, Likelihood likelihood) {
        double[] slopes = model.matrix().times(direction);
        double skewness = 0;
        for (int i = 0; i < slopes.length; i++) {
            double regression =
                    marginals.variance()[i] > 0 ? slopes[i] / marginals.variance()[i] : 0;
            skewness += regression * regression * regression * tilted.thirdCumulant[i];
        }
        return Math.abs(skewness) <= MILD_SKEWNESS
                ? SkewNormal.withMoments(mean, sd, skewness)
                : TabulatedMarginal.of(
                        mean, sd, z -> logCorrection(z, slopes, marginals, model.observations(), likelihood));
    }

    /**
     * The sum over observations of log E(likelihood / site), given that the coefficient is z standard deviations from
     * its mean: the factorised correction of Cseke and Heskes (2011). It is exact when the etas are independent given
     * the coefficient.
     */
    private static double logCorrection(
            double z,
            double[] slopes,
            TiltedMoments.Marginals marginals,
            Observations observations,
            Likelihood likelihood) {
        TiltedMoments.Rules rules = new TiltedMoments.Rules();
        double sum = 0;
        for (int i = 0; i < slopes.length; i++) {
            double explained = slopes[i] * slopes[i];
            if (explained > 1e-6 * marginals.variance()[i]) {
                double left = Math.max(0, marginals.variance()[i] - explained);
                GaussHermite rule =
                        rules.choose(observations, i, left, Math.abs(marginals.curvature()[i]) * left);
                double[] terms = new double[rule.size()];
                for (int k = 0; k < terms.length; k++) {
                    double d = slopes[i] * z + Math.sqrt(left) * rule.node(k);
                    terms[k] = Math.log(rule.weight(k))
                            + likelihood.logDensity(i, marginals.eta()[i] + d)
                            - marginals.logSite(i, d);
                }
                sum += Vectors.logSumExp(terms);
            }
        }
        return sum;
    }

    /**
     * For a coefficient at the latent mode: at each of its values, the rest of the vector is maximised again and
     * integrated out by Laplace's method. {@code onFailure} hears of each value at which no mode was found.
     */
    Marginal laplace(LatentSystem system, LaplacePoint point, Runnable onFailure) {
        return TabulatedMarginal.of(mean, sd, z -> {
            double[] start = Vectors.plus(point.mode().expansion().x(), z, direction);
            Optional<LatentMode> found = LatentMode.find(system, point.position(), start, Optional.of(contrast));
            // So far out the density is negligible, and the likelihood may simply have overflowed.
            if (found.isEmpty() && Math.abs(z) < 3) {
                onFailure.run();
            }
            return found.map(mode -> mode.expansion().value()
                            + z * z / 2
                            - (mode.gaussian().logDeterminant()
                                            + Math.log(Vectors.dot(
                                                    contrast, mode.gaussian().solve(contrast))))
                                    / 2)
                    .orElse(Double.NEGATIVE_INFINITY);
        });
    }
}
