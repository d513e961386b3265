package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import org.posterra.model.Density;
import org.posterra.model.Estimate;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/**
 * The marginal of each hyperparameter, by quasi-Monte Carlo over the interpolated posterior. No model is evaluated.
 *
 * @param median on the internal scale
 */
record HyperMarginals(List<Estimate> estimates, List<Density> densities, double[] median) {
    private static final int SAMPLES = 1 << 14;
    /** The proposal is wider than the standard normal, to cover long tails. */
    private static final double WIDTH = 1.4;

    private static final int CURVE_POINTS = 81;

    static HyperMarginals of(List<Hyperparameter> hyperparameters, Axes axes, HyperDensity density) {
        if (hyperparameters.isEmpty()) {
            return new HyperMarginals(List.of(), List.of(), new double[0]);
        }
        double[][] points = normalPoints(SAMPLES, axes.size(), WIDTH);
        double[][] thetas = new double[SAMPLES][];
        double[] logWeights = new double[SAMPLES];
        for (int s = 0; s < SAMPLES; s++) {
            double[] u = points[s];
            thetas[s] = axes.theta(u);
            logWeights[s] = density.logRatio(u) + Vectors.dot(u, u) / (2 * WIDTH * WIDTH);
        }
        double[] weights = Vectors.normaliseLogs(logWeights);

        List<Estimate> estimates = new ArrayList<>();
        List<Density> densities = new ArrayList<>();
        double[] median = new double[axes.size()];
        for (int j = 0; j < median.length; j++) {
            int index = j;
            Hyperparameter hyperparameter = hyperparameters.get(j);
            int[] order = IntStream.range(0, SAMPLES)
                    .boxed()
                    .sorted(Comparator.comparingDouble(s -> thetas[s][index]))
                    .mapToInt(s -> s)
                    .toArray();
            double[] internal =
                    Arrays.stream(order).mapToDouble(s -> thetas[s][index]).toArray();
            double[] masses = Arrays.stream(order).mapToDouble(s -> weights[s]).toArray();
            double[] natural =
                    Arrays.stream(internal).map(hyperparameter.scale()::natural).toArray();
            estimates.add(Estimate.of(hyperparameter.name(), natural, masses));
            hyperparameter
                    .derived()
                    .forEach((name, increasing) -> estimates.add(Estimate.of(
                            name, Arrays.stream(natural).map(increasing).toArray(), masses)));
            Estimate summary = Estimate.of(hyperparameter.name(), internal, masses);
            median[j] = summary.q50();
            densities.add(curve(hyperparameter, summary, internal, masses));
        }
        return new HyperMarginals(estimates, densities, median);
    }

    /** Evenly spread points from a normal distribution with this standard deviation. */
    static double[][] normalPoints(int count, int dimensions, double sd) {
        HaltonSequenceGenerator halton = new HaltonSequenceGenerator(dimensions);
        // The first point is a corner of the cube, which has no image.
        halton.nextVector();
        double[][] points = new double[count][];
        for (int s = 0; s < count; s++) {
            points[s] = halton.nextVector();
            for (int j = 0; j < dimensions; j++) {
                points[s][j] = sd * Normal.quantile(points[s][j]);
            }
        }
        return points;
    }

    /** Bins the sample and smooths the bins lightly. */
    private static Density curve(Hyperparameter hyperparameter, Estimate summary, double[] internal, double[] masses) {
        double first = summary.q025() - 2.5 * summary.sd();
        double step = (summary.q975() + 2.5 * summary.sd() - first) / (CURVE_POINTS - 1);
        double[] bins = new double[CURVE_POINTS];
        for (int s = 0; s < internal.length; s++) {
            double position = (internal[s] - first) / step;
            // A triangular kernel two bins wide on each side, whose weights sum to one.
            for (int g = Math.max(0, (int) Math.ceil(position - 2)); g < Math.min(CURVE_POINTS, position + 2); g++) {
                bins[g] += masses[s] * (2 - Math.abs(position - g)) / (4 * step);
            }
        }
        double[] grid = IntStream.range(0, CURVE_POINTS)
                .mapToDouble(g -> first + g * step)
                .toArray();
        return new Density(
                hyperparameter.name(),
                hyperparameter.scale() == Hyperparameter.Scale.LOG,
                Arrays.stream(grid).map(hyperparameter.scale()::natural).toArray(),
                Arrays.stream(grid)
                        .map(hyperparameter.logPrior())
                        .map(Math::exp)
                        .toArray(),
                bins);
    }
}
