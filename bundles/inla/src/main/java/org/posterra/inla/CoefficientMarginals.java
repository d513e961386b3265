package org.posterra.inla;

import java.util.Arrays;
import java.util.List;
import org.posterra.core.Parallel;
import org.posterra.model.Estimate;
import org.posterra.numeric.Vectors;

/** Mixes each coefficient's marginals over the design. */
final class CoefficientMarginals {
    private static final int GRID = 2001;

    private CoefficientMarginals() {}

    /** Each estimate carries {@code kld}, the Kullback-Leibler divergence of its marginal from the uncorrected one. */
    static List<Estimate> mix(List<String> names, List<Conditional> points, double[] weights) {
        return Parallel.map(
                names.size(),
                j -> mix(
                        names.get(j),
                        weights,
                        points.stream()
                                .map(point -> point.coefficients().get(j))
                                .toList(),
                        points.stream().map(point -> point.uncorrected().get(j)).toList()));
    }

    /** The grid is a sinh curve: fine enough for the narrowest component, and long enough for the widest. */
    private static Estimate mix(String name, double[] weights, List<Marginal> parts, List<Marginal> uncorrected) {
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
        double divergence = 0;
        for (int g = 0; g < GRID; g++) {
            double t = end * (2.0 * g / (GRID - 1) - 1);
            values[g] = centre + narrowest * Math.sinh(t);
            double density = density(parts, weights, values[g]);
            masses[g] = density * narrowest * Math.cosh(t) * 2 * end / (GRID - 1);
            if (density > 0) {
                divergence += masses[g]
                        * (Math.log(density)
                                - Math.log(Math.max(Double.MIN_NORMAL, density(uncorrected, weights, values[g]))));
            }
        }
        double total = Arrays.stream(masses).sum();
        return Estimate.of(name, values, masses).with("kld", Math.max(0, divergence / total - Math.log(total)));
    }

    private static double density(List<Marginal> parts, double[] weights, double x) {
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * parts.get(k).density(x);
        }
        return sum;
    }
}
