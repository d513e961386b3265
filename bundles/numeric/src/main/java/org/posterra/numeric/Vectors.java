package org.posterra.numeric;

import java.util.Arrays;

/** Arithmetic on plain arrays of equal length. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** y += s x, in place. */
    public static void addScaled(double[] y, double s, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += s * x[i];
        }
    }

    /** A new array a + s b. */
    public static double[] plus(double[] a, double s, double[] b) {
        double[] sum = a.clone();
        addScaled(sum, s, b);
        return sum;
    }

    /** A new array s a. */
    public static double[] scaled(double[] a, double s) {
        return plus(new double[a.length], s, a);
    }

    /** The largest absolute value; zero for an empty array, NaN if there is one. */
    public static double largest(double[] a) {
        double largest = 0;
        for (double value : a) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** log(sum of exp(a_i)), without overflow. */
    public static double logSumExp(double[] a) {
        double top = Double.NEGATIVE_INFINITY;
        for (double value : a) {
            top = Math.max(top, value);
        }
        double sum = 0;
        for (double value : a) {
            sum += Math.exp(value - top);
        }
        return Double.isInfinite(top) ? top : top + Math.log(sum);
    }

    /** exp(a_i), scaled to sum to one. */
    public static double[] normaliseLogs(double[] a) {
        double total = logSumExp(a);
        return Arrays.stream(a).map(value -> Math.exp(value - total)).toArray();
    }
}
