package org.posterra.families;

import java.util.function.DoubleUnaryOperator;

/** Distribution functions of counts, summed outwards from the observed value by the ratios of successive terms. */
final class CountTails {
    private static final int MOST_TERMS = 10_000_000;

    private CountTails() {}

    /**
     * P(Y <= y) for a distribution with one mode. The sum runs away from the mode, so it ends when terms stop counting.
     *
     * @param mass P(Y = y)
     * @param ratio P(Y = k + 1) / P(Y = k), as a function of k
     */
    static double cdf(double y, double largest, double mass, DoubleUnaryOperator ratio) {
        if (y >= largest) {
            return 1;
        }
        return cdf(y, largest, mass, ratio, y == 0 || ratio.applyAsDouble(y) >= 1, 1e-13);
    }

    /** As above, summing the chosen side until a term is below {@code negligible} times the sum. */
    static double cdf(
            double y, double largest, double mass, DoubleUnaryOperator ratio, boolean below, double negligible) {
        double term = mass;
        double sum = mass;
        double terms = Math.min(MOST_TERMS, below ? y : largest - y);
        for (int k = 0; k < terms && term > negligible * sum; k++) {
            term = below ? term / ratio.applyAsDouble(y - 1 - k) : term * ratio.applyAsDouble(y + k);
            sum += term;
        }
        return Math.max(0, Math.min(1, below ? sum : 1 - (sum - mass)));
    }
}
