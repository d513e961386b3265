package org.posterra.survival;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.numeric.Vectors;

/**
 * The transformed Bernstein polynomial of Zhou and Hanson (2018) at one value of its parameters: the survival function
 * sum of w_j I(s; j, J - j + 1), where s is a standard law's at z = shape (log t + theta1) and I is the regularised
 * incomplete beta function. As a law it is the distribution of z. One instance serves one thread.
 *
 * <p>The parameters are theta1, theta2 = log shape, the log of the weights' Dirichlet concentration, and J numbers
 * whose softplus values are proportional to the weights.
 */
final class BernsteinCurve implements Law {
    static final int DEGREE = 15;
    static final int FIRST_WEIGHT = 3;
    static final int PARAMETERS = FIRST_WEIGHT + DEGREE;

    private static final double[][] CHOOSE = IntStream.rangeClosed(0, DEGREE)
            .mapToObj(n -> IntStream.rangeClosed(0, n)
                    .mapToDouble(k -> CombinatoricsUtils.binomialCoefficientDouble(n, k))
                    .toArray())
            .toArray(double[][]::new);

    final double shape;
    final double[] weights;

    private final double origin;
    private final Law centre;

    /** The coefficients of s^k (1 - s)^(J - order - k) in the survival function and its derivatives in s. */
    private final double[][] survival = new double[5][];

    private final double[] failure;
    private final double[] own = new double[4];
    private final double[] jet = new double[4];
    // A level and its slope are asked for in turn, and tied times often follow each other.
    private double lastZ = Double.NaN;
    private double[] lastValues = new double[3];

    BernsteinCurve(Law centre, double[] theta) {
        this.centre = centre;
        origin = -theta[0];
        shape = Math.exp(theta[1]);
        weights = weights(theta);
        double[] control = Vectors.join(new double[1], Vectors.cumulative(weights));
        failure = Vectors.map(control, CHOOSE[DEGREE], (below, choose) -> Math.max(0, 1 - below) * choose);
        failure[DEGREE] = 0;
        for (int order = 0; order < survival.length; order++) {
            survival[order] = Vectors.map(control, CHOOSE[DEGREE - order], (value, choose) -> value * choose);
            control = order == 0
                    ? Vectors.scaled(weights, DEGREE)
                    : Vectors.scaled(
                            Vectors.plus(Arrays.copyOfRange(control, 1, control.length), -1, control), DEGREE - order);
        }
    }

    static double softplus(double x) {
        return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
    }

    static double[] weights(double[] theta) {
        double[] sizes = Vectors.map(Arrays.copyOfRange(theta, FIRST_WEIGHT, PARAMETERS), BernsteinCurve::softplus);
        return Vectors.scaled(sizes, 1 / Arrays.stream(sizes).sum());
    }

    static double choose(int n, int k) {
        return CHOOSE[n][k];
    }

    double standardise(double logTime) {
        return shape * (logTime - origin);
    }

    /** The sum over k from {@code first} of coefficient k times s^(k - first) c^(last - k). */
    private static double polynomial(double[] coefficients, int first, double s, double c) {
        double sum = 0;
        double power = 1;
        for (int k = first; k < coefficients.length; k++) {
            sum = sum * c + coefficients[k] * power;
            power *= s;
        }
        return sum;
    }

    private static double complement(double logS, double s) {
        return logS > -1e-3 ? -Math.expm1(logS) : 1 - s;
    }

    /** The logs of the survival function and of the density, without derivatives, and the distribution function. */
    double[] values(double z) {
        if (z != lastZ) {
            lastValues = evaluate(z);
            lastZ = z;
        }
        return lastValues;
    }

    private double[] evaluate(double z) {
        centre.logSurvival(z, own);
        double s = Math.exp(own[0]);
        double c = complement(own[0], s);
        double below = polynomial(failure, 0, s, c);
        double logSurvival = below < 1e-3 ? Math.log1p(-below) : own[0] + Math.log(polynomial(survival[0], 1, s, c));
        centre.logDensity(z, own);
        return new double[] {logSurvival, own[0] + Math.log(polynomial(survival[1], 0, s, c)), below};
    }

    @Override
    public void logSurvival(double z, double[] out) {
        double value = values(z)[0];
        logOf(0, z, out);
        out[0] = value;
    }

    @Override
    public void logDensity(double z, double[] out) {
        logOf(1, z, out);
        centre.logDensity(z, own);
        Vectors.addScaled(out, 1, own);
    }

    /** The log of one of the polynomials, through its derivatives in log s. */
    private void logOf(int order, double z, double[] out) {
        centre.logSurvival(z, own);
        double s = Math.max(1e-300, Math.exp(own[0]));
        double c = complement(own[0], s);
        double value = polynomial(survival[order], 0, s, c);
        double first = s * polynomial(survival[order + 1], 0, s, c) / value;
        double second = s * s * polynomial(survival[order + 2], 0, s, c) / value;
        double third = s * s * s * polynomial(survival[order + 3], 0, s, c) / value;
        double bend = first + second - first * first;
        LogProbabilities.set(
                jet,
                Math.log(value),
                first,
                bend,
                first + 3 * second + third - 3 * first * bend - first * first * first);
        Arrays.fill(out, 0);
        LogProbabilities.addComposition(jet, own, out);
    }
}
