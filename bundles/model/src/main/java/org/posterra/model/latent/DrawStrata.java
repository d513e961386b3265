package org.posterra.model.latent;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/** Draws in a few strata, by how far their nodes spread, so that each stratum of any eta is little more than skewed. */
final class DrawStrata {
    /** The spread of fewer nodes says more of the draw than of the variances behind it, so one stratum is better. */
    private static final int FEWEST_NODES = 30;

    /** By stratum, node and draw. */
    private final float[][][] departures;

    private final double[] weights;
    private final double[] scales;

    /** From each node's departures from its mean, by draw. */
    DrawStrata(float[][] all) {
        int count = all[0].length;
        double[] sums = new double[count];
        double[] spreads = new double[count];
        for (float[] node : all) {
            for (int d = 0; d < count; d++) {
                sums[d] += node[d];
                spreads[d] += (double) node[d] * node[d];
            }
        }
        Arrays.setAll(spreads, d -> Math.max(Double.MIN_NORMAL, spreads[d] - sums[d] * sums[d] / (all.length + 1)));
        int[] order = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(d -> spreads[d]))
                .mapToInt(d -> d)
                .toArray();
        double[] ends = all.length < FEWEST_NODES ? new double[] {1} : EtaMixture.ENDS;
        int strata = ends.length;
        departures = new float[strata][all.length][];
        weights = new double[strata];
        scales = new double[strata];
        for (int g = 0, from = 0; g < strata; g++) {
            int[] members = Arrays.copyOfRange(order, from, (int) Math.round(ends[g] * count));
            from += members.length;
            weights[g] = (double) members.length / count;
            scales[g] = StatUtils.mean(Vectors.select(spreads, members)) / StatUtils.mean(spreads);
            for (int node = 0; node < all.length; node++) {
                departures[g][node] = new float[members.length];
                for (int k = 0; k < members.length; k++) {
                    departures[g][node][k] = all[node][members[k]];
                }
            }
        }
    }

    EtaMixture mixture(SparseRows rows) {
        double[][] shifts = new double[weights.length][rows.rows()];
        double[][] variances = new double[weights.length][rows.rows()];
        double[][] skewnesses = new double[weights.length][rows.rows()];
        for (int g = 0; g < weights.length; g++) {
            float[] eta = new float[departures[g][0].length];
            for (int row = 0; row < rows.rows(); row++) {
                Arrays.fill(eta, 0);
                for (int p = rows.start(row); p < rows.start(row + 1); p++) {
                    add(eta, (float) rows.value(p), departures[g][rows.column(p)]);
                }
                double first = 0;
                double second = 0;
                double third = 0;
                for (double value : eta) {
                    first += value;
                    second += value * value;
                    third += value * value * value;
                }
                double mean = first / eta.length;
                double variance = Math.max(0, second / eta.length - mean * mean);
                shifts[g][row] = mean;
                variances[g][row] = variance;
                skewnesses[g][row] = variance > 0
                        ? (third / eta.length - mean * (3 * variance + mean * mean)) / (variance * Math.sqrt(variance))
                        : 0;
            }
        }
        return new EtaMixture(weights, shifts, variances, skewnesses, scales);
    }

    private static void add(float[] sum, float weight, float[] values) {
        for (int d = 0; d < sum.length; d++) {
            sum[d] += weight * values[d];
        }
    }
}
