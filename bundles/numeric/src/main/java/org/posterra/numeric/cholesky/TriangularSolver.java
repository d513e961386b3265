package org.posterra.numeric.cholesky;

import java.util.Arrays;
import java.util.List;
import org.posterra.core.Parallel;
import org.posterra.numeric.Kernels;

/** Forward and back substitution with a supernodal factor. Large factors share their subtrees among threads. */
final class TriangularSolver {
    /** A solve reads each stored number once; below this many, about a millisecond, a thread gains nothing. */
    private static final long LEAST_SHARED_ENTRIES = 1_000_000;

    private final SymbolicCholesky symbolic;
    private final double[][] columns;
    private final List<Schedule.Task> subtrees;
    private final boolean large;

    TriangularSolver(SymbolicCholesky symbolic, double[][] columns) {
        this.symbolic = symbolic;
        this.columns = columns;
        subtrees = symbolic.schedule.subtrees;
        large = symbolic.storedEntries() >= LEAST_SHARED_ENTRIES;
    }

    /** Replaces y by L^-1 y. */
    void forward(double[] y) {
        double[] front = new double[symbolic.tallest];
        if (!large) {
            for (int s = 0; s < symbolic.rows.length; s++) {
                forward(s, y, front, y.length, y);
            }
            return;
        }
        // Subtrees share the rows above them, so each sums its changes to those apart, and they are added in order.
        List<double[]> changes = Parallel.map(subtrees.size(), k -> forward(subtrees.get(k), y));
        for (double[] change : changes) {
            for (int k = 0; k < change.length; k++) {
                y[symbolic.topColumns[k]] += change[k];
            }
        }
        for (int s : symbolic.schedule.top) {
            forward(s, y, front, y.length, y);
        }
    }

    /** Replaces y by L'^-1 y. */
    void backward(double[] y) {
        if (!large) {
            backward(0, symbolic.rows.length, y);
            return;
        }
        double[] front = new double[symbolic.tallest];
        double[] dots = new double[SymbolicCholesky.WIDEST];
        for (int k = symbolic.schedule.top.length - 1; k >= 0; k--) {
            backward(symbolic.schedule.top[k], y, front, dots);
        }
        Parallel.forEach(
                subtrees.size(),
                k -> backward(subtrees.get(k).from(), subtrees.get(k).to(), y));
    }

    private double[] forward(Schedule.Task task, double[] y) {
        double[] front = new double[symbolic.tallest];
        double[] change = new double[symbolic.topColumns.length];
        for (int s = task.from(); s < task.to(); s++) {
            forward(s, y, front, symbolic.first[task.to()], change);
        }
        return change;
    }

    /** Changes to the rows from {@code shared} on go to {@code change}, at their places among the top columns. */
    private void forward(int s, double[] y, double[] front, int shared, double[] change) {
        int[] rows = symbolic.rows[s];
        int first = symbolic.first[s];
        int width = symbolic.width(s);
        System.arraycopy(y, first, front, 0, width);
        for (int k = 0; k < width; k++) {
            front[k] /= columns[first + k][k];
            y[first + k] = front[k];
            Kernels.subtractOne(front, columns[first + k], front[k], k + 1, width);
        }
        Arrays.fill(front, width, rows.length, 0);
        Kernels.subtractCombination(front, columns, first, front, 0, width, width, rows.length);
        int k = width;
        for (; k < rows.length && rows[k] < shared; k++) {
            y[rows[k]] += front[k];
        }
        for (; k < rows.length; k++) {
            change[symbolic.placeInTop[rows[k]]] += front[k];
        }
    }

    private void backward(int from, int to, double[] y) {
        double[] front = new double[symbolic.tallest];
        double[] dots = new double[SymbolicCholesky.WIDEST];
        for (int s = to - 1; s >= from; s--) {
            backward(s, y, front, dots);
        }
    }

    private void backward(int s, double[] y, double[] front, double[] dots) {
        int[] rows = symbolic.rows[s];
        int first = symbolic.first[s];
        for (int k = 0; k < rows.length; k++) {
            front[k] = y[rows[k]];
        }
        int end = symbolic.width(s);
        for (; end >= 4; end -= 4) {
            Kernels.fourDots(columns, first + end - 4, front, end, rows.length, dots, end - 4);
            for (int k = end - 1; k >= end - 4; k--) {
                double[] column = columns[first + k];
                front[k] = (front[k] - dots[k] - Kernels.dot(column, front, k + 1, end)) / column[k];
            }
        }
        for (int k = end - 1; k >= 0; k--) {
            double[] column = columns[first + k];
            front[k] = (front[k] - Kernels.dot(column, front, k + 1, rows.length)) / column[k];
        }
        System.arraycopy(front, 0, y, first, symbolic.width(s));
    }
}
