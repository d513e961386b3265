package org.posterra.numeric.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.numeric.Kernels;

/**
 * The rows of a matrix, grouped by their columns. Neighbouring cells of a map load on the same nodes, so what depends
 * only on the columns is done once for each group.
 */
final class RowGroups {
    private final SparseRows a;
    private final int[] leaders;

    /** The next row of the same group, or -1. */
    private final int[] next;

    RowGroups(SparseRows a) {
        this.a = a;
        next = new int[a.rows()];
        Arrays.fill(next, -1);
        int[] table = new int[4 * Integer.highestOneBit(a.rows() + 1)];
        Arrays.fill(table, -1);
        IntStream.Builder found = IntStream.builder();
        int slot = 0;
        for (int row = 0; row < next.length; row++) {
            if (row == 0 || !sameColumns(row - 1, row)) {
                slot = hash(row) & (table.length - 1);
                while (table[slot] >= 0 && !sameColumns(table[slot], row)) {
                    slot = (slot + 1) & (table.length - 1);
                }
            }
            if (table[slot] < 0) {
                found.add(row);
            } else {
                next[table[slot]] = row;
            }
            table[slot] = row;
        }
        leaders = found.build().toArray();
    }

    private int hash(int row) {
        int hash = 0;
        for (int p = a.start[row]; p < a.start[row + 1]; p++) {
            hash = (hash + a.column[p]) * 0x9E3779B1;
        }
        return hash ^ (hash >>> 15);
    }

    private boolean sameColumns(int i, int j) {
        return Arrays.equals(a.column, a.start[i], a.start[i + 1], a.column, a.start[j], a.start[j + 1]);
    }

    /** The first row of each group. */
    int[] leaders() {
        return leaders;
    }

    /** The diagonal of A S A'. The pattern of S must hold every pair of columns that a row joins. */
    double[] quadraticForms(SymmetricMatrix s) {
        int longest = Arrays.stream(leaders).map(this::length).max().orElse(0);
        double[][] block = new double[longest][longest];
        double[] product = new double[longest];
        int[] slotOf = new int[s.size()];
        double[] forms = new double[a.rows()];
        for (int leader : leaders) {
            gather(s, leader, slotOf, block);
            int length = length(leader);
            for (int row = leader; row >= 0; row = next[row]) {
                forms[row] = form(block, a.start[row], length, product);
            }
        }
        return forms;
    }

    private int length(int row) {
        return a.start[row + 1] - a.start[row];
    }

    /** Copies S at the row's columns into the lower triangle of the block. {@code slotOf} is zero before and after. */
    private void gather(SymmetricMatrix s, int row, int[] slotOf, double[][] block) {
        int first = a.start[row];
        int length = length(row);
        for (int k = 0; k < length; k++) {
            slotOf[a.column[first + k]] = k + 1;
        }
        SparsePattern pattern = s.pattern();
        double[] values = s.values();
        int found = 0;
        for (int k = 0; k < length; k++) {
            int j = a.column[first + k];
            if (pattern.start[j + 1] - pattern.start[j] > 8 * length) {
                for (int other = 0; other < length; other++) {
                    int p = a.column[first + other] < j ? -1 : pattern.find(j, a.column[first + other]);
                    if (p >= 0) {
                        block[Math.max(k, other)][Math.min(k, other)] = values[p];
                        found++;
                    }
                }
                continue;
            }
            for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
                int other = slotOf[pattern.row[p]] - 1;
                if (other >= 0) {
                    block[Math.max(k, other)][Math.min(k, other)] = values[p];
                    found++;
                }
            }
        }
        if (found != length * (length + 1) / 2) {
            throw new IllegalArgumentException("the pattern lacks a pair of the columns of row " + row);
        }
        for (int k = 0; k < length; k++) {
            slotOf[a.column[first + k]] = 0;
            block[k][k] /= 2;
        }
    }

    /** The block's diagonal is halved. */
    private double form(double[][] block, int first, int length, double[] product) {
        Arrays.fill(product, 0, length, 0);
        // Above its diagonal the block is zero, so four rows at a time can run to the end of the last.
        for (int row = 0; row < length; row += 4) {
            int end = Math.min(row + 4, length);
            Kernels.subtractCombination(product, block, -first, a.value, first + row, first + end, 0, end);
        }
        double sum = 0;
        for (int k = 0; k < length; k++) {
            sum -= a.value[first + k] * product[k];
        }
        return 2 * sum;
    }
}
