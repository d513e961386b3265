package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.posterra.core.Parallel;
import org.posterra.model.Estimate;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;

/** The marginal of each coefficient: skew-normal given theta, and a mixture of those over the design. */
final class CoefficientMarginals {
    private static final int GRID = 2001;

    private CoefficientMarginals() {}

    /**
     * Each eta passes its tilted third cumulant to a coefficient in proportion to the cube of their regression. To
     * first order this is the skewness of the simplified Laplace approximation.
     */
    static List<SkewNormal> at(
            LatentSystem system,
            double[] x,
            ConstrainedGaussian gaussian,
            TiltedMoments.Marginals marginals,
            TiltedMoments tilted) {
        SparseRows contrasts = system.model.fixed().contrasts();
        List<SkewNormal> coefficients = new ArrayList<>();
        for (int j = 0; j < contrasts.rows(); j++) {
            double[] contrast = Arrays.copyOf(contrasts.denseRow(j), x.length);
            double[] column = gaussian.solve(contrast);
            double sd = Math.sqrt(Vectors.dot(contrast, column));
            double[] covariances = system.model.matrix().times(column);
            double skewness = 0;
            for (int i = 0; i < covariances.length; i++) {
                double regression = marginals.variance()[i] > 0
                        ? covariances[i] / (marginals.variance()[i] * sd)
                        : 0;
                skewness += regression * regression * regression * tilted.thirdCumulant[i];
            }
            coefficients.add(SkewNormal.withMoments(Vectors.dot(contrast, x), sd, skewness));
        }
        return coefficients;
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
    private static Estimate mix(String name, double[] weights, List<SkewNormal> parts) {
        double centre = Vectors.dot(
                weights, parts.stream().mapToDouble(SkewNormal::location).toArray());
        double narrowest = parts.stream().mapToDouble(SkewNormal::scale).min().orElseThrow();
        double reach = parts.stream()
                .mapToDouble(part -> Math.abs(part.location() - centre) + 7 * part.scale())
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
