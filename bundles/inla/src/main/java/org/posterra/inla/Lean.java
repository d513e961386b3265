package org.posterra.inla;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;

/**
 * How skewed the linear predictors are given one theta. The third cumulant of one of them is the sum of t_i c_i^3, where
 * t_i is observation i's third derivative and c_i the covariance of the two etas. That is nearly k v^2 times the sum of t_i
 * c_i, with v its variance, and this sum is linear in its row. The constant k is fitted on a few observations.
 *
 * @param variance of the observations' etas, on average
 * @param vector k H^-1 A' t
 */
record Lean(double variance, double[] vector) {
    private static final int SAMPLES = 4;

    static Lean of(SparseRows a, ConstrainedGaussian gaussian, double[] variances, double[] thirdCumulants) {
        double[] third =
                Vectors.map(thirdCumulants, variances, (cumulant, v) -> v > 1e-100 ? cumulant / (v * v * v) : 0);
        double[] vector = gaussian.solve(a.transposeTimes(third));
        double[] rough = Vectors.map(a.times(vector), variances, (sum, v) -> sum * Math.sqrt(Math.max(0, v)));
        double[] sorted = Vectors.map(rough, Math::abs);
        Arrays.sort(sorted);
        double cross = 0;
        double square = 0;
        for (int s = 0; s < SAMPLES; s++) {
            // Taken by rank, so that the order of the rows does not matter.
            double wanted = sorted[(int) ((s + 0.9) / SAMPLES * sorted.length)];
            int row = IntStream.range(0, rough.length)
                    .filter(i -> Math.abs(rough[i]) == wanted)
                    .findFirst()
                    .orElse(0);
            if (variances[row] > 1e-100) {
                double[] cubes = Vectors.map(a.times(gaussian.solve(a.denseRow(row))), c -> c * c * c);
                cross += rough[row] * Vectors.dot(third, cubes) / Math.pow(variances[row], 1.5);
                square += rough[row] * rough[row];
            }
        }
        return new Lean(
                StatUtils.mean(variances),
                Vectors.scaled(vector, square > 0 ? Math.max(0, Math.min(1, cross / square)) : 0));
    }
}
