package org.posterra.numeric;

/** log Gamma(a) with its derivatives, from Stirling's series after a shift that makes the argument large. */
public final class LogGamma {
    private static final int SHIFT = 16;

    private LogGamma() {}

    /** log Gamma(a) for a = exp(logA); both are passed so that an a that underflows does no harm. */
    public static double of(double a, double logA) {
        int shift = a < SHIFT ? SHIFT : 0;
        double x = a + shift;
        return (x - 0.5) * Math.log(x)
                - x
                + Normal.LOG_SQRT_2PI
                + RisingFactorial.stirling(x)
                - RisingFactorial.log(a, logA, shift);
    }

    /** Writes log Gamma(a) and its first three derivatives with respect to log a into {@code out}. */
    public static void derivatives(double a, double logA, double[] out) {
        int shift = a < SHIFT ? SHIFT : 0;
        RisingFactorial.derivatives(a, logA, shift, out);
        double u = 1 / (a + shift);
        double first = a * (-Math.log(u) - u / 2 - RisingFactorial.digammaTail(u));
        double second = a * (a * (u + u * u / 2 + RisingFactorial.trigammaTail(u)));
        double third = -a * (a * (a * (u * u + u * u * u + 2 * RisingFactorial.cubesTail(u))));
        out[0] = of(a, logA);
        out[1] = first - out[1];
        out[2] = first + second - out[2];
        out[3] = first + 3 * second + third - out[3];
    }
}
