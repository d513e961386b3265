package org.posterra.numeric;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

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

    /** A new array of the values at some indices. */
    public static double[] select(double[] a, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> a[i]).toArray();
    }

    /** A new array a with other values at some indices. */
    public static double[] replaced(double[] a, int[] indices, double[] values) {
        double[] copy = a.clone();
        IntStream.range(0, indices.length).forEach(k -> copy[indices[k]] = values[k]);
        return copy;
    }

    /** A new array: one after the other. */
    public static double[] join(double[] a, double... b) {
        return DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray();
    }

    /** The rows one after another. */
    public static double[] flatten(double[][] rows) {
        double[] flat =
                new double[Arrays.stream(rows).mapToInt(row -> row.length).sum()];
        for (int i = 0, next = 0; i < rows.length; next += rows[i++].length) {
            System.arraycopy(rows[i], 0, flat, next, rows[i].length);
        }
        return flat;
    }

    /** The inverse of {@link #flatten}, for so many rows of one length. */
    public static double[][] split(double[] flat, int rows) {
        int length = flat.length / Math.max(1, rows);
        return IntStream.range(0, rows)
                .mapToObj(i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length))
                .toArray(double[][]::new);
    }

    /** A new array that holds one value throughout. */
    public static double[] filled(int length, double value) {
        double[] array = new double[length];
        Arrays.fill(array, value);
        return array;
    }

    /** A new array of running totals. */
    public static double[] cumulative(double[] a) {
        double[] sums = a.clone();
        for (int k = 1; k < sums.length; k++) {
            sums[k] += sums[k - 1];
        }
        return sums;
    }

    /** A new array of a function of each value. */
    public static double[] map(double[] a, DoubleUnaryOperator function) {
        double[] mapped = new double[a.length];
        Arrays.setAll(mapped, i -> function.applyAsDouble(a[i]));
        return mapped;
    }

    /** A new array of a function of each pair of values. */
    public static double[] map(double[] a, double[] b, DoubleBinaryOperator function) {
        double[] mapped = new double[a.length];
        Arrays.setAll(mapped, i -> function.applyAsDouble(a[i], b[i]));
        return mapped;
    }
}
