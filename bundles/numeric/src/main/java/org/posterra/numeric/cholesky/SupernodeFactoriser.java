package org.posterra.numeric.cholesky;

import java.util.Arrays;
import org.posterra.numeric.Kernels;
import org.posterra.numeric.NotPositiveDefiniteException;

/** One thread's workspace for {@link CholeskyFactor}, which computes a supernode's columns from the earlier ones. */
final class SupernodeFactoriser {
    private final SymbolicCholesky symbolic;
    private final double[][] columns;
    private final int[] slotOfRow;
    private final int[] slots;
    /** This and {@link #other} are all zero between updates. */
    private final double[] update;

    private final double[] other;
    private final double[] atRow = new double[SymbolicCholesky.WIDEST];
    private final double[] atNextRow = new double[SymbolicCholesky.WIDEST];

    SupernodeFactoriser(SymbolicCholesky symbolic, double[][] columns) {
        this.symbolic = symbolic;
        this.columns = columns;
        slotOfRow = new int[columns.length];
        slots = new int[symbolic.tallest];
        update = new double[symbolic.tallest];
        other = new double[symbolic.tallest];
    }

    /** Above the subtrees each update waits only for its own source, so a supernode overlaps with its children. */
    void factor(int s, double[] values, Completion completion) {
        int[] rows = symbolic.rows[s];
        for (int k = 0; k < rows.length; k++) {
            slotOfRow[rows[k]] = k;
        }
        for (int j = symbolic.first[s]; j < symbolic.first[s + 1]; j++) {
            load(j, values);
        }
        boolean waits = symbolic.schedule.isTop(s);
        int[] updates = symbolic.updates[s];
        for (int u = 0; u < updates.length; u += 2) {
            if (waits) {
                completion.await(updates[u]);
            }
            applyUpdate(updates[u], updates[u + 1], symbolic.first[s + 1]);
        }
        eliminate(symbolic.first[s], symbolic.width(s), rows.length);
    }

    private void load(int j, double[] values) {
        double[] column = columns[j];
        Arrays.fill(column, 0);
        for (int e = symbolic.entryStart[j]; e < symbolic.entryStart[j + 1]; e++) {
            column[symbolic.entrySlot[e]] = values[symbolic.entry[e]];
        }
    }

    /** Subtracts an earlier supernode's outer product from the columns before {@code end}. */
    private void applyUpdate(int source, int firstRow, int end) {
        int[] rows = symbolic.rows[source];
        int height = rows.length;
        int begin = symbolic.first[source];
        int stop = symbolic.first[source + 1];
        for (int k = firstRow; k < height; k++) {
            slots[k] = slotOfRow[rows[k]];
        }
        int k = firstRow;
        for (; k + 1 < height && rows[k + 1] < end; k += 2) {
            subtractProducts(update, other, begin, stop - begin, k, height);
            // The second column gets an entry above its diagonal, which nothing reads.
            scatter(columns[rows[k]], columns[rows[k + 1]], k, height);
        }
        if (k < height && rows[k] < end) {
            Kernels.subtractProducts(update, columns, begin, stop, k, k, height);
            scatter(columns[rows[k]], k, height);
        }
    }

    /** Subtracts a run of columns, from {@code row} down: from y times their entries there, from z times the next. */
    private void subtractProducts(double[] y, double[] z, int first, int count, int row, int height) {
        for (int k = 0; k < count; k++) {
            atRow[k] = columns[first + k][row];
            atNextRow[k] = columns[first + k][row + 1];
        }
        Kernels.subtractCombinations(y, z, columns, first, atRow, atNextRow, 0, count, row, height);
    }

    private void scatter(double[] target, double[] next, int from, int to) {
        for (int i = from; i < to; i++) {
            int slot = slots[i];
            target[slot] += update[i];
            next[slot] += other[i];
            update[i] = 0;
            other[i] = 0;
        }
    }

    private void scatter(double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[slots[i]] += update[i];
            update[i] = 0;
        }
    }

    private void eliminate(int first, int width, int height) {
        int k = 0;
        for (; k + 1 < width; k += 2) {
            double[] column = columns[first + k];
            double[] next = columns[first + k + 1];
            subtractProducts(column, next, first, k, k, height);
            divideByPivot(first, k, height);
            Kernels.subtractOne(next, column, column[k + 1], k + 1, height);
            divideByPivot(first, k + 1, height);
        }
        if (k < width) {
            Kernels.subtractProducts(columns[first + k], columns, first, first + k, k, k, height);
            divideByPivot(first, k, height);
        }
    }

    private void divideByPivot(int first, int k, int height) {
        double[] column = columns[first + k];
        double pivot = column[k];
        if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
            throw new NotPositiveDefiniteException("pivot " + pivot + " in row " + symbolic.order[first + k]);
        }
        column[k] = Math.sqrt(pivot);
        Kernels.scale(column, 1 / column[k], k + 1, height);
    }
}
