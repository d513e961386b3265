package org.posterra.numeric;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** Distribution functions that take any argument, and switch to a limit where the exact sums would be long. */
public final class Tails {
    private static final double LARGE_SHAPE = 2000;

    private Tails() {}

    /** P(X <= x) for a gamma distribution of rate one; for a large shape, by Wilson and Hilferty (1931). */
    public static double gamma(double shape, double x) {
        if (!(x > 0) || !(x <= 1000 * (shape + 1) && shape < Double.POSITIVE_INFINITY)) {
            return x > 0 && shape < Double.POSITIVE_INFINITY ? 1 : 0;
        }
        return shape > LARGE_SHAPE
                ? Normal.cdf(3 * Math.sqrt(shape) * (Math.cbrt(x / shape) - 1 + 1 / (9 * shape)))
                : Math.min(1, Gamma.regularizedGammaP(shape, x, 1e-11, Integer.MAX_VALUE));
    }

    /** P(X <= x) for a beta distribution; for large shapes, by the cube roots of its two gammas (Paulson 1942), or by its gamma limit. */
    public static double beta(double x, double a, double b) {
        if (!(x > 0 && x < 1)) {
            return x > 0 ? 1 : 0;
        }
        if (!(Math.min(a, b) >= 1e-12 && a + b < Double.POSITIVE_INFINITY)) {
            return a < b ? 1 : 0;
        }
        if (Math.min(a, b) > LARGE_SHAPE) {
            double root = Math.cbrt(x / (1 - x) * b / a);
            return Normal.cdf(
                    ((1 - 1 / (9 * b)) * root - 1 + 1 / (9 * a)) / Math.sqrt(root * root / (9 * b) + 1 / (9 * a)));
        }
        if (Math.max(a, b) > 1000 * LARGE_SHAPE) {
            return a < b
                    ? gamma(a, -(b + (a - 1) / 2) * Math.log1p(-x))
                    : 1 - gamma(b, -(a + (b - 1) / 2) * Math.log(x));
        }
        return Math.max(0, Math.min(1, Beta.regularizedBeta(x, a, b, 1e-11)));
    }

    /** P(T <= t) for Student's distribution. */
    public static double student(double t, double degrees) {
        double tail =
                degrees > 1e6 ? Normal.cdf(-Math.abs(t)) : beta(degrees / (degrees + t * t), degrees / 2, 0.5) / 2;
        return t > 0 ? 1 - tail : tail;
    }
}
