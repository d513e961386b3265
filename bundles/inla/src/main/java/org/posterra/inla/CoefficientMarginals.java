package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.posterra.core.Parallel;
import org.posterra.model.Estimate;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;

/** The marginal of each coefficient given theta, and their mixture over the design. */
final class CoefficientMarginals {
    private static final int GRID = 2001;
    /** Up to this skewness a skew-normal density serves; its variance is then within half a percent. */
    private static final double MILD_SKEWNESS = 0.1;

    private CoefficientMarginals() {}

    /**
     * Each eta passes its tilted third cumulant to a coefficient in proportion to the cube of their regression. To
     * first order this is the skewness of the simplified Laplace approximation.
     */
    static List<Marginal> at(
            Model model,
            double[] x,
            ConstrainedGaussian gaussian,
            TiltedMoments.Marginals marginals,
            TiltedMoments tilted,
            Likelihood likelihood) {
        SparseRows contrasts = model.fixed().contrasts();
        List<Marginal> coefficients = new ArrayList<>();
        for (int j = 0; j < contrasts.rows(); j++) {
            double[] contrast = Arrays.copyOf(contrasts.denseRow(j), x.length);
            double[] column = gaussian.solve(contrast);
            double mean = Vectors.dot(contrast, x);
            double sd = Math.sqrt(Vectors.dot(contrast, column));
            double[] slopes = Vectors.scaled(model.matrix().times(column), 1 / sd);
            double skewness = 0;
            for (int i = 0; i < slopes.length; i++) {
                double regression =
                        marginals.variance()[i] > 0 ? slopes[i] / marginals.variance()[i] : 0;
                skewness += regression * regression * regression * tilted.thirdCumulant[i];
            }
            coefficients.add(
                    Math.abs(skewness) <= MILD_SKEWNESS
                            ? SkewNormal.withMoments(mean, sd, skewness)
                            : TabulatedMarginal.of(mean, sd, z -> logCorrection(z, slopes, marginals, likelihood)));
        }
        return coefficients;
    }

    /**
     * The sum over observations of log E(likelihood / site), given that the coefficient is z standard deviations from
     * its mean: the factorised correction of Cseke and Heskes (2011). It is exact when the etas are independent given
     * the coefficient.
     *
     * @param slopes how far each eta moves for one standard deviation of the coefficient
     */
    private static double logCorrection(
            double z, double[] slopes, TiltedMoments.Marginals marginals, Likelihood likelihood) {
        TiltedMoments.Rules rules = new TiltedMoments.Rules();
        double sum = 0;
        for (int i = 0; i < slopes.length; i++) {
            double explained = slopes[i] * slopes[i];
            if (explained > 1e-6 * marginals.variance()[i]) {
                double left = Math.max(0, marginals.variance()[i] - explained);
                GaussHermite rule = rules.choose(left, Math.abs(marginals.curvature()[i]) * left);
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

    static List<Estimate> mix(List<String> names, List<Conditional> points, double[] weights) {
        return Parallel.map(
                names.size(),
                j -> mix(
                        names.get(j),
                        weights,
                        points.stream()
                                .map(point -> point.coefficients().get(j))
                                .toList()));
    }

    /** The grid is a sinh curve: fine enough for the narrowest component, and long enough for the widest. */
    private static Estimate mix(String name, double[] weights, List<Marginal> parts) {
        double centre = Vectors.dot(
                weights,
                parts.stream()
                        .mapToDouble(part -> (part.lowest() + part.highest()) / 2)
                        .toArray());
        double narrowest = parts.stream()
                .mapToDouble(part -> (part.highest() - part.lowest()) / 8)
                .min()
                .orElseThrow();
        double reach = parts.stream()
                .mapToDouble(part -> Math.max(centre - part.lowest(), part.highest() - centre))
                .max()
                .orElseThrow();
        double end = Math.log(2 * reach / narrowest);
        double[] values = new double[GRID];
        double[] masses = new double[GRID];
        for (int g = 0; g < GRID; g++) {
            double t = end * (2.0 * g / (GRID - 1) - 1);
            values[g] = centre + narrowest * Math.sinh(t);
            for (int k = 0; k < weights.length; k++) {
                masses[g] += weights[k] * parts.get(k).density(values[g]);
            }
            masses[g] *= Math.cosh(t);
        }
        return Estimate.of(name, values, masses);
    }
}
