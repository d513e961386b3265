package org.posterra.numeric;

/**
 * The inner loops of the factorisation, the selected inverse and kriging. Each column is an array of its own and one index runs
 * through all of them, because that is the form the Java 17 compiler turns into vector instructions.
 */
public final class Kernels {
    private Kernels() {}

    /** For i in [from, to): y[i] -= sum over k in [begin, end) of columns[k][i] * columns[k][row]. */
    public static void subtractProducts(double[] y, double[][] columns, int begin, int end, int row, int from, int to) {
        int k = begin;
        for (; k + 4 <= end; k += 4) {
            double[] a = columns[k];
            double[] b = columns[k + 1];
            double[] c = columns[k + 2];
            double[] d = columns[k + 3];
            subtractFour(y, a, b, c, d, a[row], b[row], c[row], d[row], from, to);
        }
        for (; k < end; k++) {
            subtractOne(y, columns[k], columns[k][row], from, to);
        }
    }

    /**
     * {@link #subtractCombination} for y with the weights x and z with the weights w, which loads each column once for
     * both. Its loops are written out so that it is too long to be inlined: inside a caller's loops they are compiled
     * less well, and a factorisation takes half as long again.
     */
    public static void subtractCombinations(
            double[] y,
            double[] z,
            double[][] columns,
            int shift,
            double[] x,
            double[] w,
            int begin,
            int end,
            int from,
            int to) {
        int k = begin;
        for (; k + 3 <= end; k += 3) {
            double[] a = columns[shift + k];
            double[] b = columns[shift + k + 1];
            double[] c = columns[shift + k + 2];
            double xa = x[k];
            double xb = x[k + 1];
            double xc = x[k + 2];
            double wa = w[k];
            double wb = w[k + 1];
            double wc = w[k + 2];
            for (int i = from; i < to; i++) {
                double first = a[i];
                double second = b[i];
                double third = c[i];
                y[i] -= first * xa + second * xb + third * xc;
                z[i] -= first * wa + second * wb + third * wc;
            }
        }
        if (k < end) {
            // A single last column is paired with itself, at no weight.
            boolean two = k + 1 < end;
            double[] a = columns[shift + k];
            double[] b = two ? columns[shift + k + 1] : a;
            double xa = x[k];
            double xb = two ? x[k + 1] : 0;
            double wa = w[k];
            double wb = two ? w[k + 1] : 0;
            for (int i = from; i < to; i++) {
                double first = a[i];
                double second = b[i];
                y[i] -= first * xa + second * xb;
                z[i] -= first * wa + second * wb;
            }
        }
    }

    /** The dot products of x with four successive columns, into four successive places. */
    public static void fourDots(double[][] columns, int first, double[] x, int from, int to, double[] out, int place) {
        double[] a = columns[first];
        double[] b = columns[first + 1];
        double[] c = columns[first + 2];
        double[] d = columns[first + 3];
        double s = 0;
        double t = 0;
        double u = 0;
        double v = 0;
        for (int i = from; i < to; i++) {
            s += a[i] * x[i];
            t += b[i] * x[i];
            u += c[i] * x[i];
            v += d[i] * x[i];
        }
        out[place] = s;
        out[place + 1] = t;
        out[place + 2] = u;
        out[place + 3] = v;
    }

    /** For i in [from, to): y[i] -= sum over k in [begin, end) of columns[shift + k][i] * x[k]. */
    public static void subtractCombination(
            double[] y, double[][] columns, int shift, double[] x, int begin, int end, int from, int to) {
        int k = begin;
        for (; k + 4 <= end; k += 4) {
            int j = shift + k;
            subtractFour(
                    y,
                    columns[j],
                    columns[j + 1],
                    columns[j + 2],
                    columns[j + 3],
                    x[k],
                    x[k + 1],
                    x[k + 2],
                    x[k + 3],
                    from,
                    to);
        }
        for (; k < end; k++) {
            subtractOne(y, columns[shift + k], x[k], from, to);
        }
    }

    public static void subtractOne(double[] y, double[] a, double s, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] -= a[i] * s;
        }
    }

    public static void scale(double[] y, double s, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] *= s;
        }
    }

    public static double dot(double[] a, double[] b, int from, int to) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i + 4 <= to; i += 4) {
            even += a[i] * b[i] + a[i + 2] * b[i + 2];
            odd += a[i + 1] * b[i + 1] + a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            even += a[i] * b[i];
        }
        return even + odd;
    }

    private static void subtractFour(
            double[] y,
            double[] a,
            double[] b,
            double[] c,
            double[] d,
            double s,
            double t,
            double u,
            double v,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            y[i] -= a[i] * s + b[i] * t + c[i] * u + d[i] * v;
        }
    }
}
