package com.example.plugin;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;

/**
 * The maximum of a weighted likelihood, found one parameter at a time: short, but slow if the parameters are many.
 *
 * @param position the coefficients, then the family's parameters
 */
record Ascent(double[] position, double logLikelihood, boolean converged) {
    private static final int MOST_SWEEPS = 200;
    private static final double STEP = 1e-4;

    static Ascent from(double[] start, Model model, double[] weights) {
        double[] position = start.clone();
        double value = value(position, model, weights);
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            double before = value;
            for (int j = 0; j < position.length; j++) {
                int moved = j;
                double unit = j < model.design().size() ? model.observations().spread() : 1;
                DoubleUnaryOperator along = change -> {
                    double[] other = position.clone();
                    other[moved] += unit * change;
                    return value(other, model, weights);
                };
                double change = newtonStep(along, value);
                value = along.applyAsDouble(change);
                position[j] += unit * change;
            }
            if (value - before < 1e-8) {
                return new Ascent(position, value, true);
            }
        }
        return new Ascent(position, value, false);
    }

    /** Halved until it goes uphill; zero if it never does. */
    private static double newtonStep(DoubleUnaryOperator along, double here) {
        double up = along.applyAsDouble(STEP);
        double down = along.applyAsDouble(-STEP);
        double step = Math.max(-1, Math.min(1, STEP * (up - down) / (2 * Math.abs(up - 2 * here + down))));
        for (int halving = 0; halving < 20; halving++, step /= 2) {
            if (along.applyAsDouble(step) > here) {
                return step;
            }
        }
        return 0;
    }

    private static double value(double[] position, Model model, double[] weights) {
        int size = model.design().size();
        double[] eta = model.eta(Arrays.copyOf(position, size));
        Likelihood likelihood = model.likelihood(Arrays.copyOfRange(position, size, position.length));
        return IntStream.range(0, eta.length)
                .mapToDouble(row -> weights[row] * likelihood.logDensity(row, eta[row]))
                .sum();
    }
}
