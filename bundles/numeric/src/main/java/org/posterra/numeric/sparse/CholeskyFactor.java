package org.posterra.numeric.sparse;

import java.util.Arrays;

/**
 * P A P' = L L' by the left-looking supernodal method (Ng and Peyton 1993). The storage is reused by each call of
 * {@link #factor}; between such calls the other methods may be used from several threads.
 */
public final class CholeskyFactor {
    private final SymbolicCholesky symbolic;
    private final double[][] columns;

    public CholeskyFactor(SymbolicCholesky symbolic) {
        this.symbolic = symbolic;
        this.columns = symbolic.allocateColumns();
    }

    /**
     * Factorises the matrix with these values on the analysed pattern, leaving them unchanged.
     *
     * @throws NotPositiveDefiniteException after which this factor is unusable until the next call
     */
    public CholeskyFactor factor(double[] values) {
        for (double[] column : columns) {
            Arrays.fill(column, 0);
        }
        for (int p = 0; p < values.length; p++) {
            columns[symbolic.entryColumn[p]][symbolic.entrySlot[p]] = values[p];
        }
        int[] slotOfRow = new int[columns.length];
        int[] slots = new int[symbolic.tallest];
        double[] update = new double[symbolic.tallest];
        double[] other = new double[symbolic.tallest];
        for (int s = 0; s < symbolic.rows.length; s++) {
            int[] rows = symbolic.rows[s];
            for (int k = 0; k < rows.length; k++) {
                slotOfRow[rows[k]] = k;
            }
            int[] updates = symbolic.updates[s];
            for (int u = 0; u < updates.length; u += 2) {
                applyUpdate(updates[u], updates[u + 1], symbolic.first[s + 1], slotOfRow, slots, update, other);
            }
            factorSupernode(s);
        }
        return this;
    }

    /** Subtracts an earlier supernode's outer product from the columns before {@code end}; both workspaces stay all zero. */
    private void applyUpdate(
            int source, int firstRow, int end, int[] slotOfRow, int[] slots, double[] update, double[] other) {
        int[] rows = symbolic.rows[source];
        int height = rows.length;
        for (int k = firstRow; k < height; k++) {
            slots[k] = slotOfRow[rows[k]];
        }
        int k = firstRow;
        for (; k + 1 < height && rows[k + 1] < end; k += 2) {
            Kernels.subtractProducts(
                    update, other, columns, symbolic.first[source], symbolic.first[source + 1], k, k, height);
            scatter(update, slots, columns[rows[k]], k, height);
            other[k] = 0;
            scatter(other, slots, columns[rows[k + 1]], k + 1, height);
        }
        if (k < height && rows[k] < end) {
            Kernels.subtractProducts(update, columns, symbolic.first[source], symbolic.first[source + 1], k, k, height);
            scatter(update, slots, columns[rows[k]], k, height);
        }
    }

    private static void scatter(double[] update, int[] slots, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[slots[i]] += update[i];
            update[i] = 0;
        }
    }

    private void factorSupernode(int s) {
        int first = symbolic.first[s];
        int height = symbolic.rows[s].length;
        for (int k = 0; k < symbolic.width(s); k++) {
            double[] column = columns[first + k];
            Kernels.subtractProducts(column, columns, first, first + k, k, k, height);
            double pivot = column[k];
            if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                throw new NotPositiveDefiniteException("pivot " + pivot + " in row " + symbolic.order[first + k]);
            }
            column[k] = Math.sqrt(pivot);
            Kernels.scale(column, 1 / column[k], k + 1, height);
        }
    }

    /** log |A|. */
    public double logDeterminant() {
        double sum = 0;
        for (int j = 0; j < columns.length; j++) {
            sum += Math.log(columns[j][j - symbolic.first[symbolic.supernodeOf[j]]]);
        }
        return 2 * sum;
    }

    /** The x with A x = b. */
    public double[] solve(double[] b) {
        return backward(whiten(b));
    }

    /** L^-1 P b: the transpose of {@link #correlate}. */
    public double[] whiten(double[] b) {
        double[] y = new double[b.length];
        for (int k = 0; k < y.length; k++) {
            y[k] = b[symbolic.order[k]];
        }
        double[] front = new double[symbolic.tallest];
        for (int s = 0; s < symbolic.rows.length; s++) {
            forward(s, y, front);
        }
        return y;
    }

    /** P' L'^-1 z, which is a draw from N(0, A^-1) when z is standard normal. */
    public double[] correlate(double[] z) {
        return backward(z.clone());
    }

    /** The entries of A^-1 on the pattern of A. */
    public double[] selectedInverse() {
        return new SelectedInverse(symbolic, columns).compute();
    }

    private void forward(int s, double[] y, double[] front) {
        int[] rows = symbolic.rows[s];
        int first = symbolic.first[s];
        int width = symbolic.width(s);
        gather(y, rows, front);
        for (int k = 0; k < width; k++) {
            front[k] /= columns[first + k][k];
            Kernels.subtractOne(front, columns[first + k], front[k], k + 1, width);
        }
        Kernels.subtractCombination(front, columns, first, front, 0, width, width, rows.length);
        for (int k = 0; k < rows.length; k++) {
            y[rows[k]] = front[k];
        }
    }

    private double[] backward(double[] y) {
        double[] x = new double[y.length];
        double[] front = new double[symbolic.tallest];
        for (int s = symbolic.rows.length - 1; s >= 0; s--) {
            int[] rows = symbolic.rows[s];
            gather(y, rows, front);
            for (int k = symbolic.width(s) - 1; k >= 0; k--) {
                double[] column = columns[rows[k]];
                front[k] = (front[k] - Kernels.dot(column, front, k + 1, rows.length)) / column[k];
                y[rows[k]] = front[k];
                x[symbolic.order[rows[k]]] = front[k];
            }
        }
        return x;
    }

    private static void gather(double[] y, int[] rows, double[] front) {
        for (int k = 0; k < rows.length; k++) {
            front[k] = y[rows[k]];
        }
    }
}
