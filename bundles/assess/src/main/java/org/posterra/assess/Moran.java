package org.posterra.assess;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Progress;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Graph;

/**
 * Moran's I with row-standardised weights, and its distribution when the values are dealt to the areas at random (Cliff
 * and Ord 1981, section 2.3).
 *
 * @param pPermutation the share of random deals, the observed one among them, with an I at least as large
 */
public record Moran(double statistic, double expectation, double variance, double pPermutation) {
    private static final double TIE = 1e-12;

    /** Every area must have a neighbour and a value, there must be four at least, and the values must vary. */
    public static Moran of(Graph graph, double[] values, int permutations, long seed, Progress progress) {
        double n = values.length;
        double mean = StatUtils.mean(values);
        double[] z = Arrays.stream(values).map(value -> value - mean).toArray();
        double squares = Vectors.dot(z, z);
        double observed = statistic(graph, z, IntStream.range(0, z.length).toArray(), squares);

        double s1 = 0;
        double s2 = 0;
        for (int i = 0; i < z.length; i++) {
            double incoming = 0;
            for (int k = 0; k < graph.degree(i); k++) {
                double back = 1.0 / graph.degree(graph.neighbour(i, k));
                s1 += Math.pow(1.0 / graph.degree(i) + back, 2) / 2;
                incoming += back;
            }
            s2 += Math.pow(1 + incoming, 2);
        }
        double kurtosis = n
                * Arrays.stream(z)
                        .map(value -> Math.pow(value * value / squares, 2))
                        .sum();
        double second = (n * ((n * n - 3 * n + 3) * s1 - n * s2 + 3 * n * n)
                        - kurtosis * ((n * n - n) * s1 - 2 * n * s2 + 6 * n * n))
                / ((n - 1) * (n - 2) * (n - 3) * n * n);
        double expectation = -1 / (n - 1);
        double p = MonteCarlo.pValue(permutations, seed, progress, random -> {
            int[] deal = IntStream.range(0, z.length).toArray();
            Variates.shuffle(deal, random);
            return statistic(graph, z, deal, squares) >= observed - TIE;
        });
        return new Moran(observed, expectation, second - expectation * expectation, p);
    }

    private static double statistic(Graph graph, double[] z, int[] deal, double squares) {
        double sum = 0;
        for (int i = 0; i < z.length; i++) {
            double around = 0;
            for (int k = 0; k < graph.degree(i); k++) {
                around += z[deal[graph.neighbour(i, k)]];
            }
            sum += z[deal[i]] * around / graph.degree(i);
        }
        return sum / squares;
    }

    /** Zero when every deal gives the same I, as on a complete graph. */
    public double z() {
        return variance > TIE ? (statistic - expectation) / Math.sqrt(variance) : 0;
    }

    /** The normal approximation to the probability of an I at least as large. */
    public double pGreater() {
        return Normal.cdf(-z());
    }

    public double pTwoSided() {
        return 2 * Normal.cdf(-Math.abs(z()));
    }
}
