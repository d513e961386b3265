package org.posterra.numeric;

/**
 * The standard normal distribution, accurate far into the tails and fast enough to call for every cell of a map, which
 * the error function of commons-math3 is not.
 */
public final class Normal {
    public static final double LOG_SQRT_2PI = 0.5 * Math.log(2 * Math.PI);
    /** The 97.5% quantile. */
    public static final double Z_975 = 1.959963984540054;

    private static final int KNOTS_PER_UNIT = 16;
    private static final int TABLE_END = 8;
    private static final int TERMS = 10;
    private static final double[][] TAYLOR = taylorTable();

    private Normal() {}

    public static double logDensity(double z) {
        return -0.5 * z * z - LOG_SQRT_2PI;
    }

    public static double cdf(double z) {
        double tail = millsRatio(Math.abs(z)) * Math.exp(logDensity(z));
        return z < 0 ? tail : 1 - tail;
    }

    public static double logCdf(double z) {
        return z < 0 ? Math.log(millsRatio(-z)) + logDensity(z) : Math.log1p(-cdf(-z));
    }

    /** The density over the distribution function: the derivative of {@link #logCdf}. */
    public static double densityOverCdf(double z) {
        return z < 0 ? 1 / millsRatio(-z) : Math.exp(logDensity(z)) / cdf(z);
    }

    /** The z with cdf(z) = p, for p in (0, 1). Newton steps on log cdf, which is concave, converge from any start. */
    public static double quantile(double p) {
        if (p > 0.5) {
            return -quantile(1 - p);
        }
        double target = Math.log(p);
        double z = -Math.sqrt(-2 * Math.log(2 * p));
        for (int i = 0; i < 50; i++) {
            double step = (target - logCdf(z)) / densityOverCdf(z);
            z += step;
            if (Math.abs(step) < 1e-9) {
                break;
            }
        }
        return z;
    }

    /** R(x) = (1 - cdf(x)) / density(x), for x >= 0. */
    private static double millsRatio(double x) {
        if (!(x < TABLE_END)) {
            return continuedFraction(x);
        }
        int knot = (int) (x * KNOTS_PER_UNIT + 0.5);
        return horner(TAYLOR[knot], x - (double) knot / KNOTS_PER_UNIT);
    }

    /** Laplace's R(x) = 1 / (x + 1 / (x + 2 / (x + ...))), exact to rounding for x >= 8. */
    private static double continuedFraction(double x) {
        double tail = x;
        for (int k = 16; k >= 1; k--) {
            tail = x + k / tail;
        }
        return 1 / tail;
    }

    /** R' = x R - 1 gives every Taylor coefficient; stepping down from the far end damps rounding errors. */
    private static double[][] taylorTable() {
        double[][] table = new double[TABLE_END * KNOTS_PER_UNIT + 1][TERMS];
        double value = continuedFraction(TABLE_END);
        for (int knot = table.length - 1; knot >= 0; knot--) {
            double x = (double) knot / KNOTS_PER_UNIT;
            double[] c = table[knot];
            c[0] = value;
            c[1] = x * value - 1;
            for (int k = 2; k < TERMS; k++) {
                c[k] = (x * c[k - 1] + c[k - 2]) / k;
            }
            value = horner(c, -1.0 / KNOTS_PER_UNIT);
        }
        return table;
    }

    private static double horner(double[] coefficients, double h) {
        double sum = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            sum = sum * h + coefficients[k];
        }
        return sum;
    }
}
