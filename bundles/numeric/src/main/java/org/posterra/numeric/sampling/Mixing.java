package org.posterra.numeric.sampling;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.posterra.numeric.Normal;

/**
 * How well several chains have explored one quantity, after Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
 * Each chain is split in two.
 *
 * @param rhat the larger of the rank-normalised R-hats of the values and of their distances from the median
 * @param bulk the effective sample size of the rank-normalised values
 * @param tail the lesser effective sample size of the indicators of the 5% and 95% quantiles
 */
public record Mixing(double rhat, double bulk, double tail) {
    /** The chains must be equally long. If they never moved, R-hat is infinite and the sample sizes are zero. */
    public static Mixing of(double[][] chains) {
        int half = chains[0].length / 2;
        double[] all = Arrays.stream(chains)
                .flatMapToDouble(chain -> Arrays.stream(chain, chain.length - 2 * half, chain.length))
                .toArray();
        double[] sorted = Arrays.stream(all).sorted().toArray();
        if (!(sorted[0] < sorted[sorted.length - 1])) {
            return new Mixing(Double.POSITIVE_INFINITY, 0, 0);
        }
        double median = sorted[sorted.length / 2];
        double[] scores = normalScores(all);
        double[] folded = normalScores(
                Arrays.stream(all).map(value -> Math.abs(value - median)).toArray());
        double tail = DoubleStream.of(0.05, 0.95)
                .map(share -> sorted[(int) (share * sorted.length)])
                .map(limit -> new Split(
                                Arrays.stream(all)
                                        .map(value -> value <= limit ? 1 : 0)
                                        .toArray(),
                                half)
                        .size())
                .min()
                .orElseThrow();
        Split bulk = new Split(scores, half);
        return new Mixing(Math.max(bulk.rhat(), new Split(folded, half).rhat()), bulk.size(), tail);
    }

    private static double[] normalScores(double[] values) {
        return Arrays.stream(new NaturalRanking().rank(values))
                .map(rank -> Normal.quantile((rank - 0.375) / (values.length + 0.25)))
                .toArray();
    }

    /** Chains laid end to end, each about its own mean. */
    private static final class Split {
        private final double[] centred;
        private final int length;
        private final double within;
        private final double total;

        Split(double[] values, int length) {
            this.length = length;
            double[] means = IntStream.range(0, values.length / length)
                    .mapToDouble(c -> StatUtils.mean(values, c * length, length))
                    .toArray();
            centred = IntStream.range(0, values.length)
                    .mapToDouble(k -> values[k] - means[k / length])
                    .toArray();
            within = autocovariance(0) * length / (length - 1);
            total = autocovariance(0) + StatUtils.variance(means);
        }

        private double autocovariance(int lag) {
            double sum = 0;
            for (int first = 0; first < centred.length; first += length) {
                for (int k = first + lag; k < first + length; k++) {
                    sum += centred[k] * centred[k - lag];
                }
            }
            return sum / centred.length;
        }

        double rhat() {
            return total > 0 ? Math.sqrt(total / within) : 1;
        }

        private double autocorrelation(int lag) {
            return lag == 0 ? 1 : 1 - (within - autocovariance(lag)) / total;
        }

        /** By Geyer's (1992) initial monotone sequence. */
        double size() {
            double time = -1;
            double pair = Double.POSITIVE_INFINITY;
            for (int lag = 0; lag + 1 < length && time < centred.length / 10.0; lag += 2) {
                pair = Math.min(pair, autocorrelation(lag) + autocorrelation(lag + 1));
                if (!(pair > 0)) {
                    break;
                }
                time += 2 * pair;
            }
            return total > 0 ? centred.length / Math.max(time, 1 / Math.log10(centred.length)) : 0;
        }
    }
}
