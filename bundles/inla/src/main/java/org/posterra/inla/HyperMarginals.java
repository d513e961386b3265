package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import org.posterra.model.Density;
import org.posterra.model.Estimate;
import org.posterra.model.Model;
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
    private static final double WIDTH = 1.8;

    /** By dimension. They are the same for every fit, and in a small one take as long as its algebra. */
    private static final Map<Integer, double[][]> POINTS = new ConcurrentHashMap<>();

    static HyperMarginals of(Model model, Axes axes, HyperDensity density) {
        List<Hyperparameter> hyperparameters = model.hyperparameters();
        if (hyperparameters.isEmpty()) {
            return new HyperMarginals(List.of(), List.of(), new double[0]);
        }
        double[][] points = POINTS.computeIfAbsent(axes.size(), dimensions -> normalPoints(SAMPLES, dimensions, WIDTH));
        double[][] thetas = new double[SAMPLES][];
        double[] logWeights = new double[SAMPLES];
        for (int s = 0; s < SAMPLES; s++) {
            double[] u = points[s];
            thetas[s] = axes.theta(u);
            logWeights[s] = density.logRatio(u) + Vectors.dot(u, u) / (2 * WIDTH * WIDTH);
        }
        double[] weights = Vectors.normaliseLogs(logWeights);

        List<Estimate> estimates = new ArrayList<>();
        model.reported(axes.theta(new double[axes.size()]))
                .forEach((name, function) -> estimates.add(Estimate.unsorted(
                        name, Arrays.stream(thetas).mapToDouble(function).toArray(), weights)));
        List<Density> densities = new ArrayList<>();
        double[] median = new double[axes.size()];
        for (int j = 0; j < median.length; j++) {
            int index = j;
            double[] internal =
                    Arrays.stream(thetas).mapToDouble(theta -> theta[index]).toArray();
            Estimate summary = Estimate.unsorted("", internal, weights);
            median[j] = summary.q50();
            Density.of(hyperparameters.get(j), summary, internal, weights).ifPresent(densities::add);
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
}
