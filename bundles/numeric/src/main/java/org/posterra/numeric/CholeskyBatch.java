package org.posterra.numeric;

/**
 * Many small symmetric systems of one size, solved side by side. Each entry is an array with a lane for each system,
 * so every loop is long and becomes vector instructions, where a small system alone would have only short ones.
 */
public final class CholeskyBatch {
    private final int size;
    private final int lanes;

    /** The lower triangle by rows. Once factorised it is L, with the reciprocals on the diagonal. */
    private final double[][] entries;

    public CholeskyBatch(int size, int lanes) {
        this.size = size;
        this.lanes = lanes;
        this.entries = new double[place(size, 0)][lanes];
    }

    /** The number of an entry of the lower triangle. */
    public static int place(int row, int column) {
        return row * (row + 1) / 2 + column;
    }

    /** One entry of every matrix, to be filled in before {@link #factor}. */
    public double[] entry(int place) {
        return entries[place];
    }

    /** A vector for each system, all zero. */
    public double[][] vectors() {
        return new double[size][lanes];
    }

    /**
     * Factorises in place.
     *
     * @throws NotPositiveDefiniteException if any of the matrices is not
     */
    public void factor() {
        for (int i = 0; i < size; i++) {
            int row = place(i, 0);
            for (int j = 0; j < i; j++) {
                subtractProducts(entries[row + j], entries, row, entries, place(j, 0), j);
                multiply(entries[row + j], entries[place(j, j)]);
            }
            subtractProducts(entries[row + i], entries, row, entries, row, i);
            invertRoots(entries[row + i]);
        }
    }

    /** Replaces each b by L^-1 b. */
    public void forward(double[][] b) {
        for (int i = 0; i < size; i++) {
            subtractProducts(b[i], entries, place(i, 0), b, 0, i);
            multiply(b[i], entries[place(i, i)]);
        }
    }

    /** Replaces each b by L'^-1 b. */
    public void backward(double[][] b) {
        for (int i = size - 1; i >= 0; i--) {
            multiply(b[i], entries[place(i, i)]);
            for (int k = 0; k < i; k++) {
                subtractProduct(b[k], entries[place(i, k)], b[i]);
            }
        }
    }

    /** y -= a b, lane by lane. */
    public static void subtractProduct(double[] y, double[] a, double[] b) {
        for (int lane = 0; lane < y.length; lane++) {
            y[lane] -= a[lane] * b[lane];
        }
    }

    private static void subtractProducts(double[] y, double[][] a, int firstA, double[][] b, int firstB, int count) {
        int k = 0;
        for (; k + 1 < count; k += 2) {
            subtractTwo(y, a[firstA + k], b[firstB + k], a[firstA + k + 1], b[firstB + k + 1]);
        }
        if (k < count) {
            subtractProduct(y, a[firstA + k], b[firstB + k]);
        }
    }

    private static void subtractTwo(double[] y, double[] a, double[] b, double[] c, double[] d) {
        for (int lane = 0; lane < y.length; lane++) {
            y[lane] -= a[lane] * b[lane] + c[lane] * d[lane];
        }
    }

    private static void multiply(double[] y, double[] a) {
        for (int lane = 0; lane < y.length; lane++) {
            y[lane] *= a[lane];
        }
    }

    private static void invertRoots(double[] pivots) {
        for (int lane = 0; lane < pivots.length; lane++) {
            if (!(pivots[lane] > 0 && pivots[lane] < Double.POSITIVE_INFINITY)) {
                throw new NotPositiveDefiniteException("pivot " + pivots[lane] + " in system " + lane);
            }
            pivots[lane] = 1 / Math.sqrt(pivots[lane]);
        }
    }
}
