package org.posterra.numeric;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A = L L' in place, for a system that is solved afresh at every cell of a map, where a library's allocations and
 * copies would cost more than the arithmetic. Between calls of {@link #factor}, any thread may solve with it.
 */
public final class DenseCholesky {
    private final double[][] rows;
    private final double[] reciprocals;
    private int size;

    public DenseCholesky(int capacity) {
        rows = new double[capacity][];
        Arrays.setAll(rows, i -> new double[i + 1]);
        reciprocals = new double[capacity];
    }

    /** The factor of a whole matrix, of which the lower triangle is read. */
    public static DenseCholesky of(double[][] matrix) {
        DenseCholesky factor = new DenseCholesky(matrix.length);
        IntStream.range(0, matrix.length).forEach(i -> System.arraycopy(matrix[i], 0, factor.rows[i], 0, i + 1));
        return factor.factor(matrix.length);
    }

    /** Row i up to the diagonal: of A before {@link #factor}, to be filled in, and of L after it. */
    public double[] row(int i) {
        return rows[i];
    }

    /**
     * Factorises the leading block of this size.
     *
     * @throws NotPositiveDefiniteException if a pivot is lost in rounding
     */
    public DenseCholesky factor(int leading) {
        size = leading;
        int i = 0;
        for (; i + 1 < size; i += 2) {
            forwardTwo(rows[i], rows[i + 1], i);
            pivot(i);
            rows[i + 1][i] = (rows[i + 1][i] - dot(rows[i + 1], rows[i], i)) * reciprocals[i];
            pivot(i + 1);
        }
        if (i < size) {
            forward(rows[i], i);
            pivot(i);
        }
        return this;
    }

    private void pivot(int i) {
        double pivot = rows[i][i] - dot(rows[i], rows[i], i);
        if (!(pivot > 1e-14 * rows[i][i])) {
            throw new NotPositiveDefiniteException("pivot " + pivot + " in row " + i);
        }
        rows[i][i] = Math.sqrt(pivot);
        reciprocals[i] = 1 / rows[i][i];
    }

    private static double dot(double[] a, double[] b, int length) {
        double even = 0;
        double odd = 0;
        int k = 0;
        for (; k + 1 < length; k += 2) {
            even += a[k] * b[k];
            odd += a[k + 1] * b[k + 1];
        }
        return k < length ? even + odd + a[k] * b[k] : even + odd;
    }

    private void forward(double[] b, int length) {
        for (int j = 0; j < length; j++) {
            b[j] = (b[j] - dot(b, rows[j], j)) * reciprocals[j];
        }
    }

    /** Two rows by two columns at a time, which keeps four sums in flight. The length is even. */
    private void forwardTwo(double[] a, double[] b, int length) {
        for (int j = 0; j < length; j += 2) {
            double[] first = rows[j];
            double[] second = rows[j + 1];
            double a0 = a[j];
            double a1 = a[j + 1];
            double b0 = b[j];
            double b1 = b[j + 1];
            for (int k = 0; k < j; k++) {
                a0 -= a[k] * first[k];
                a1 -= a[k] * second[k];
                b0 -= b[k] * first[k];
                b1 -= b[k] * second[k];
            }
            a[j] = a0 * reciprocals[j];
            b[j] = b0 * reciprocals[j];
            a[j + 1] = (a1 - a[j] * second[j]) * reciprocals[j + 1];
            b[j + 1] = (b1 - b[j] * second[j]) * reciprocals[j + 1];
        }
    }

    /** Replaces b by L^-1 b, and returns it. */
    public double[] forward(double[] b) {
        forward(b, size);
        return b;
    }

    /** Replaces b by L'^-1 b, and returns it. */
    public double[] backward(double[] b) {
        for (int i = size - 1; i >= 0; i--) {
            double x = b[i] * reciprocals[i];
            double[] row = rows[i];
            b[i] = x;
            for (int k = 0; k < i; k++) {
                b[k] -= x * row[k];
            }
        }
        return b;
    }

    /** A new array A^-1 b. */
    public double[] solve(double[] b) {
        return backward(forward(b.clone()));
    }

    /** A^-1, as the product of L'^-1 and L^-1. */
    public double[][] inverse() {
        double[][] lower = new double[size][size];
        double[][] inverse = new double[size][size];
        for (int i = 0; i < size; i++) {
            lower[i][i] = reciprocals[i];
            for (int k = 0; k < i; k++) {
                Vectors.addScaled(lower[i], -rows[i][k] * reciprocals[i], lower[k]);
            }
            for (int k = 0; k <= i; k++) {
                Vectors.addScaled(inverse[k], lower[i][k], lower[i]);
            }
        }
        return inverse;
    }

    /** A new array L z, which has covariance A when z is standard normal. */
    public double[] times(double[] z) {
        double[] x = new double[size];
        Arrays.setAll(x, i -> dot(rows[i], z, i + 1));
        return x;
    }

    /** A new array L' g. */
    public double[] transposeTimes(double[] g) {
        double[] x = new double[size];
        for (int i = 0; i < size; i++) {
            for (int k = 0; k <= i; k++) {
                x[k] += g[i] * rows[i][k];
            }
        }
        return x;
    }

    /** log |A|. */
    public double logDeterminant() {
        return 2
                * IntStream.range(0, size)
                        .mapToDouble(i -> Math.log(rows[i][i]))
                        .sum();
    }
}
