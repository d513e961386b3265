package org.posterra.survival;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Times;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.numeric.Roots;
import org.posterra.numeric.Vectors;

/**
 * The likelihood of times for which u = h(t) + c eta follows a law. An exact time contributes the law's density times
 * h'(t), any other S(left) - S(right), and each is divided by S(entry).
 */
final class Lifetimes implements Likelihood {
    private final Times times;
    private final Law law;
    private final double factor;
    private final DoubleUnaryOperator level;
    private final double[] left;
    private final double[] right;
    private final double[] entry;
    private final double[] logSlope;
    private final double[] own = new double[4];
    private final double[] upper = new double[4];
    private final double[] outer = new double[4];

    /**
     * Evaluates h at every time.
     *
     * @param factor c
     * @param level h, as a function of log t
     * @param logSlope log h'(t) of an exact time, given its row and its h
     */
    Lifetimes(Times times, Law law, double factor, DoubleUnaryOperator level, Slope logSlope) {
        this.times = times;
        this.law = law;
        this.factor = factor;
        this.level = level;
        int size = times.size();
        this.left = new double[size];
        this.right = new double[size];
        this.entry = new double[size];
        this.logSlope = new double[size];
        for (int row = 0; row < size; row++) {
            left[row] = at(times.left()[row]);
            this.logSlope[row] = times.isExact(row) ? logSlope.at(row, left[row]) : 0;
            right[row] = times.isExact(row) ? left[row] : at(times.right()[row]);
            entry[row] = at(times.entry()[row]);
        }
    }

    /** A function of a row and its h. */
    interface Slope {
        double at(int row, double level);
    }

    private double at(double time) {
        return time == 0
                ? Double.NEGATIVE_INFINITY
                : Double.isInfinite(time) ? time : level.applyAsDouble(Math.log(time));
    }

    private double[] logSurvival(double h, double eta, double[] out) {
        if (Double.isInfinite(h)) {
            LogProbabilities.set(out, Math.min(0, -h), 0, 0, 0);
        } else {
            law.logSurvival(h + factor * eta, out);
        }
        return out;
    }

    @Override
    public double logDensity(int row, double eta) {
        derivatives(row, eta, own);
        return own[0];
    }

    @Override
    public void derivatives(int row, double eta, double[] out) {
        if (times.isExact(row)) {
            law.logDensity(left[row] + factor * eta, out);
            out[0] += logSlope[row];
        } else {
            logSurvival(left[row], eta, out);
            if (times.hasEvent(row)) {
                addFailureBefore(logSurvival(right[row], eta, upper), out);
            }
        }
        if (times.entry()[row] > 0) {
            Vectors.addScaled(out, -1, logSurvival(entry[row], eta, upper));
        }
        LogProbabilities.set(out, out[0], factor * out[1], factor * factor * out[2], factor * factor * factor * out[3]);
    }

    /** Adds log(1 - exp(-D)), with D = log S(left) - log S(right), which overwrites the latter. */
    private void addFailureBefore(double[] gap, double[] out) {
        Arrays.setAll(gap, order -> out[order] - gap[order]);
        if (!(gap[0] > 1e-100)) {
            LogProbabilities.set(out, Double.NEGATIVE_INFINITY, 0, 0, 0);
        } else if (gap[0] < 40) {
            double r = 1 / Math.expm1(gap[0]);
            LogProbabilities.set(outer, -Math.log1p(r), r, -r * (1 + r), r * (1 + r) * (1 + 2 * r));
            LogProbabilities.addComposition(outer, gap, out);
        }
    }

    @Override
    public double cdf(int row, double eta) {
        return -Math.expm1(logSurvival(right[row], eta, upper)[0] - logSurvival(entry[row], eta, own)[0]);
    }

    /** An uncensored time after the row's entry. */
    @Override
    public double sample(int row, double eta, RandomGenerator random) {
        double hazard = random.nextExponential() - logSurvival(entry[row], eta, own)[0];
        return Math.exp(Roots.increasing(
                logTime -> -logSurvival(level.applyAsDouble(logTime), eta, own)[0], hazard, -200, 200));
    }
}
