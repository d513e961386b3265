package org.posterra.numeric;

/**
 * The Matérn correlation of smoothness 1, x K_1(x), as a function of u = x^2. It is needed millions of times in a fit
 * or a map, so it is a cubic Hermite spline whose piece is read off the leading bits of u, with no root or logarithm.
 * The error is below 1e-8, and below 1e-7 of 1 - x K_1(x).
 */
public final class MaternTable {
    private static final int PIECE_BITS = 5;
    private static final int SHIFT = 52 - PIECE_BITS;
    private static final double LEAST = 0x1p-50;
    private static final double GREATEST = 0x1p11;
    private static final long FIRST = Double.doubleToRawLongBits(LEAST) >> SHIFT;
    private static final double EULER = 0.5772156649015329;

    /** Four coefficients for each piece, in powers of u less the piece's start. */
    private static final double[] CUBICS = tabulate();

    private MaternTable() {}

    public static double at(double u) {
        if (!(u >= LEAST && u < GREATEST)) {
            return u < 1 ? 1 : 0;
        }
        long piece = Double.doubleToRawLongBits(u) >> SHIFT;
        int k = 4 * (int) (piece - FIRST);
        double t = u - Double.longBitsToDouble(piece << SHIFT);
        return CUBICS[k] + t * (CUBICS[k + 1] + t * (CUBICS[k + 2] + t * CUBICS[k + 3]));
    }

    /** The derivative in the log of the range, x^2 K_0(x). */
    public static double slope(double u) {
        if (!(u >= LEAST && u < GREATEST)) {
            return 0;
        }
        long piece = Double.doubleToRawLongBits(u) >> SHIFT;
        int k = 4 * (int) (piece - FIRST);
        double t = u - Double.longBitsToDouble(piece << SHIFT);
        return -2 * u * (CUBICS[k + 1] + t * (2 * CUBICS[k + 2] + 3 * t * CUBICS[k + 3]));
    }

    private static double[] tabulate() {
        int pieces = (int) ((Double.doubleToRawLongBits(GREATEST) >> SHIFT) - FIRST);
        double[] cubics = new double[4 * pieces];
        double from = LEAST;
        Knot left = Knot.at(from);
        for (int k = 0; k < pieces; k++) {
            double to = Double.longBitsToDouble((FIRST + k + 1) << SHIFT);
            Knot right = Knot.at(to);
            double width = to - from;
            double chord = (right.lessOne - left.lessOne) / width;
            cubics[4 * k] = 1 + left.lessOne;
            cubics[4 * k + 1] = left.derivative;
            cubics[4 * k + 2] = (3 * chord - 2 * left.derivative - right.derivative) / width;
            cubics[4 * k + 3] = (left.derivative + right.derivative - 2 * chord) / (width * width);
            from = to;
            left = right;
        }
        return cubics;
    }

    /** x K_1(x) - 1, and its derivative in u, which is -K_0(x) / 2. */
    private record Knot(double lessOne, double derivative) {
        /** Up to x = 2 by the ascending series (Abramowitz and Stegun 1964, 9.6.11 and 9.6.13). */
        static Knot at(double u) {
            if (u > 4) {
                double x = Math.sqrt(u);
                return new Knot(x * Correlation.besselK(1, x) - 1, -Correlation.besselK(0, x) / 2);
            }
            double quarter = u / 4;
            double shift = Math.log(quarter) / 2 + EULER;
            double term = 1;
            double harmonic = 0;
            double lessOne = 0;
            double zeroth = 0;
            for (int k = 1; term > 1e-18; k++) {
                zeroth += term * (harmonic - shift);
                lessOne += term * quarter / k * (2 * (shift - harmonic) - 1.0 / k);
                harmonic += 1.0 / k;
                term *= quarter / (k * k);
            }
            return new Knot(lessOne, -zeroth / 2);
        }
    }
}
