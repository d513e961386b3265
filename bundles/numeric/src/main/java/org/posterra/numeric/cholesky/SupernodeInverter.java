package org.posterra.numeric.cholesky;

import java.util.Arrays;
import org.posterra.numeric.Kernels;

/**
 * One thread's workspace for {@link SelectedInverse}, which computes a supernode's columns of Z from its ancestors'. The
 * part of Z that it needs is gathered into a dense panel, a few columns at a time, so the sums run as matrix products.
 */
final class SupernodeInverter {
    private static final int PANEL = 24;

    private final SymbolicCholesky symbolic;
    private final double[][] factor;
    private final double[][] inverse;
    private final double[][] panel;
    /** The panel's columns, under the numbers of the supernode's rows that they stand for. */
    private final double[][] below;
    /** For each row of the supernode, where that row and the later ones are stored in its own column of Z. */
    private final int[][] slotsOf;

    private int[][] slotTables = new int[0][];
    /** Storage for the columns on the path from the root of a subtree. */
    private double[][] path = new double[0][];

    SupernodeInverter(SymbolicCholesky symbolic, double[][] factor, double[][] inverse) {
        this.symbolic = symbolic;
        this.factor = factor;
        this.inverse = inverse;
        panel = new double[Math.min(PANEL, symbolic.tallest)][symbolic.tallest];
        below = new double[symbolic.tallest][];
        slotsOf = new int[symbolic.tallest][];
    }

    void invert(int s, double[] values, Completion completion) {
        int[] rows = symbolic.rows[s];
        int width = symbolic.width(s);
        int height = rows.length;
        clearColumns(s);
        findSlots(s);
        // A top supernode starts on the rows beyond its parent's while another thread may still be on the parent.
        int beyond = width;
        while (beyond < height && slotsOf[beyond] == slotsOf[width]) {
            beyond++;
        }
        if (symbolic.schedule.isTop(s) && height - beyond > 2 * SymbolicCholesky.WIDEST) {
            completion.await(symbolic.supernodeOf[rows[beyond]]);
            multiply(s, beyond, height, beyond, height);
            completion.await(symbolic.supernodeOf[rows[width]]);
            multiply(s, beyond, height, width, beyond);
            multiply(s, width, beyond, width, height);
        } else if (width < height) {
            if (symbolic.schedule.isTop(symbolic.supernodeOf[rows[width]])) {
                completion.await(symbolic.supernodeOf[rows[width]]);
            }
            multiply(s, width, height, width, height);
        }
        for (int j = width - 1; j >= 0; j--) {
            finishColumn(symbolic.first[s], j, width, height);
            copyOut(symbolic.first[s] + j, values);
        }
    }

    private void clearColumns(int s) {
        int first = symbolic.first[s];
        int width = symbolic.width(s);
        int height = symbolic.rows[s].length;
        if (!symbolic.schedule.isTop(s)) {
            int depth = symbolic.depthInSubtree[s];
            if (path.length < depth + width) {
                path = Arrays.copyOf(path, 2 * (depth + width));
            }
            for (int j = 0; j < width; j++) {
                if (path[depth + j] == null || path[depth + j].length < height) {
                    path[depth + j] = new double[Math.min(symbolic.tallest, height + height / 2)];
                }
                inverse[first + j] = path[depth + j];
            }
        }
        for (int j = first; j < first + width; j++) {
            Arrays.fill(inverse[j], width, height, 0);
        }
    }

    /** Rows that are columns of the same supernode share a table. */
    private void findSlots(int s) {
        int[] rows = symbolic.rows[s];
        int tables = 0;
        int a = symbolic.width(s);
        while (a < rows.length) {
            if (tables == slotTables.length) {
                slotTables = Arrays.copyOf(slotTables, tables + 1);
                slotTables[tables] = new int[symbolic.tallest];
            }
            int[] slots = slotTables[tables++];
            int owner = symbolic.supernodeOf[rows[a]];
            locate(rows, a, symbolic.rows[owner], rows[a] - symbolic.first[owner], slots);
            while (a < rows.length && rows[a] < symbolic.first[owner + 1]) {
                slotsOf[a++] = slots;
            }
        }
    }

    private static void locate(int[] rows, int from, int[] ownerRows, int firstSlot, int[] slots) {
        int slot = firstSlot;
        for (int b = from; b < rows.length; b++) {
            while (ownerRows[slot] != rows[b]) {
                slot++;
            }
            slots[b] = slot;
        }
    }

    /** Z_ij -= sum over k in [begin, end) of Z_ik L_kj, for i in [from, to) and each column j of the supernode. */
    private void multiply(int s, int begin, int end, int from, int to) {
        int last = symbolic.first[s + 1] - 1;
        for (int start = begin; start < end; start += PANEL) {
            int stop = Math.min(start + PANEL, end);
            gather(symbolic.rows[s], start, stop, from, to);
            int j = symbolic.first[s];
            for (; j < last; j += 2) {
                Kernels.subtractCombinations(
                        inverse[j], inverse[j + 1], below, 0, factor[j], factor[j + 1], start, stop, from, to);
            }
            if (j == last) {
                Kernels.subtractCombination(inverse[j], below, 0, factor[j], start, stop, from, to);
            }
        }
    }

    /** Fills below[a][b] with Z at rows a and b, for a in [begin, end) and b in [from, to). */
    private void gather(int[] rows, int begin, int end, int from, int to) {
        for (int a = begin; a < end; a++) {
            below[a] = panel[a - begin];
            gatherDown(inverse[rows[a]], slotsOf[a], below[a], Math.max(a, from), to);
        }
        // Z is stored by columns of its lower triangle, so the rest is read across.
        for (int b = from; b < Math.min(end, to); b++) {
            gatherAcross(inverse[rows[b]], slotsOf[b], b, Math.max(b + 1, begin), end);
        }
    }

    private static void gatherDown(double[] source, int[] slots, double[] target, int from, int to) {
        for (int b = from; b < to; b++) {
            target[b] = source[slots[b]];
        }
    }

    private void gatherAcross(double[] source, int[] slots, int b, int begin, int end) {
        for (int a = begin; a < end; a++) {
            below[a][b] = source[slots[a]];
        }
    }

    /** Adds the terms from the supernode's own later columns, which are finished. */
    private void finishColumn(int first, int j, int width, int height) {
        double[] l = factor[first + j];
        double[] z = inverse[first + j];
        double reciprocal = 1 / l[j];
        Kernels.subtractCombination(z, inverse, first, l, j + 1, width, width, height);
        Kernels.scale(z, reciprocal, width, height);
        // The diagonal block is kept in full, both triangles, so that these sums are plain dot products.
        int next = j + 1;
        for (; next + 4 <= width; next += 4) {
            Kernels.fourDots(inverse, first + next, l, j + 1, height, z, next);
        }
        for (int i = j + 1; i < width; i++) {
            z[i] = -(i < next ? z[i] : Kernels.dot(inverse[first + i], l, j + 1, height)) * reciprocal;
            inverse[first + i][j] = z[i];
        }
        z[j] = (reciprocal - Kernels.dot(z, l, j + 1, height)) * reciprocal;
    }

    private void copyOut(int j, double[] values) {
        for (int e = symbolic.entryStart[j]; e < symbolic.entryStart[j + 1]; e++) {
            values[symbolic.entry[e]] = inverse[j][symbolic.entrySlot[e]];
        }
    }
}
