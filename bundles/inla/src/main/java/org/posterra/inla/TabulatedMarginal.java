package org.posterra.inla;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A normal density times a correction that is known at evenly spaced standard scores, and whose logarithm is
 * interpolated linearly.
 *
 * @param first the standard score of the first knot
 * @param logCorrection normalised, so that the density integrates to one
 */
record TabulatedMarginal(double mean, double sd, double first, double[] logCorrection) implements Marginal {
    private static final double STEP = 0.25;
    private static final int MOST_STEPS = 160;
    /** The table ends where the log density is this far below its top. */
    private static final double DEPTH = 12;

    /** Evaluates the log correction outwards from zero, one side after the other, until the density has died away. */
    static TabulatedMarginal of(double mean, double sd, DoubleUnaryOperator logCorrection) {
        Deque<Double> knots = new ArrayDeque<>(List.of(logCorrection.applyAsDouble(0)));
        double top = knots.getFirst();
        double first = 0;
        for (int side = -1; side <= 1; side += 2) {
            double logDensity = top;
            for (int k = 1; k <= MOST_STEPS && logDensity > top - DEPTH; k++) {
                double z = side * k * STEP;
                double value = logCorrection.applyAsDouble(z);
                logDensity =
                        Math.max(Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value - z * z / 2, top - 4 * DEPTH);
                top = Math.max(top, logDensity);
                first = Math.min(first, z);
                if (side < 0) {
                    knots.addFirst(logDensity + z * z / 2);
                } else {
                    knots.addLast(logDensity + z * z / 2);
                }
            }
        }
        double highest = top;
        double[] table = knots.stream().mapToDouble(value -> value - highest).toArray();
        TabulatedMarginal raw = new TabulatedMarginal(mean, sd, first, table);
        double width = STEP * sd / 8;
        double mass = width
                * IntStream.range(0, 8 * (table.length - 1))
                        .mapToDouble(k -> raw.density(raw.lowest() + (k + 0.5) * width))
                        .sum();
        return new TabulatedMarginal(
                mean,
                sd,
                first,
                Arrays.stream(table).map(value -> value - Math.log(mass)).toArray());
    }

    @Override
    public double density(double x) {
        double z = (x - mean) / sd;
        double position = (z - first) / STEP;
        if (!(position >= 0 && position < logCorrection.length - 1)) {
            return 0;
        }
        int k = (int) position;
        return Math.exp(logCorrection[k] + (position - k) * (logCorrection[k + 1] - logCorrection[k]) - z * z / 2);
    }

    @Override
    public double lowest() {
        return mean + sd * first;
    }

    @Override
    public double highest() {
        return mean + sd * (first + STEP * (logCorrection.length - 1));
    }
}
