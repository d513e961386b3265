package org.posterra.numeric;

/**
 * f = log(a (a + 1) ... (a + n - 1)) = log Gamma(a + n) - log Gamma(a), in constant time. Subtracting two log gammas
 * loses every digit when a is huge, as it is for a beta-binomial that is nearly binomial.
 */
public final class RisingFactorial {
    /** So many factors are multiplied out; beyond them Stirling's series is exact to rounding. */
    private static final int DIRECT = 16;

    private RisingFactorial() {}

    /** f for a = exp(logA); both are passed so that an a that underflows does no harm. n is a whole number. */
    public static double log(double a, double logA, double n) {
        if (n <= 1) {
            return n == 1 ? logA : 0;
        }
        int direct = directFactors(a, n);
        double product = 1;
        for (int k = 1; k < direct; k++) {
            product *= a + k;
        }
        double sum = logA + Math.log(product);
        if (direct < n) {
            double low = a + direct;
            double high = a + n;
            double rest = n - direct;
            sum += (low - 0.5) * Math.log1p(rest / low) + rest * (Math.log(high) - 1) + stirling(high) - stirling(low);
        }
        return sum;
    }

    /** log n!. */
    public static double logFactorial(double n) {
        return log(1, 0, n);
    }

    /** Writes f and its first three derivatives with respect to log a into {@code out}. */
    public static void derivatives(double a, double logA, double n, double[] out) {
        // s1, s2 and s3 are the sums over k of a / (a + k), its square and its cube.
        double s1 = Math.min(n, 1);
        double s2 = s1;
        double s3 = s1;
        int direct = directFactors(a, n);
        for (int k = 1; k < direct; k++) {
            double share = a / (a + k);
            s1 += share;
            s2 += share * share;
            s3 += share * share * share;
        }
        if (direct < n) {
            double rest = n - direct;
            double u = 1 / (a + direct);
            double v = 1 / (a + n);
            double gap = rest * u * v;
            s1 += a * (Math.log1p(rest * u) + gap / 2 + digammaTail(u) - digammaTail(v));
            s2 += a * a * (gap + gap * (u + v) / 2 + trigammaTail(u) - trigammaTail(v));
            s3 += a * a * a * (gap * (u + v) / 2 + gap * (u * u + u * v + v * v) / 2 + cubesTail(u) - cubesTail(v));
        }
        out[0] = log(a, logA, n);
        out[1] = s1;
        out[2] = s1 - s2;
        out[3] = s1 - 3 * s2 + 2 * s3;
    }

    private static int directFactors(double a, double n) {
        return (int) Math.min(n, a > 1e15 || (a > DIRECT && n > DIRECT) ? 1 : DIRECT);
    }

    static double stirling(double x) {
        double r = 1 / (x * x);
        return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / x;
    }

    static double digammaTail(double u) {
        double r = u * u;
        return r * (1.0 / 12 - r * (1.0 / 120 - r * (1.0 / 252 - r / 240)));
    }

    static double trigammaTail(double u) {
        double r = u * u;
        return u * r * (1.0 / 6 - r * (1.0 / 30 - r * (1.0 / 42 - r / 30)));
    }

    static double cubesTail(double u) {
        double r = u * u;
        return r * r * (1.0 / 4 - r * (1.0 / 12 - r * (1.0 / 12 - r * 3 / 20)));
    }
}
