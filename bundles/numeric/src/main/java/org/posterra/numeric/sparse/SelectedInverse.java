package org.posterra.numeric.sparse;

/**
 * The entries of Z = A^-1 on the pattern of the factor, from the last supernode to the first, by the recurrence of
 * Takahashi, Fagan and Chin (1973): Z_ij = (delta_ij / L_jj - sum over k > j of Z_ik L_kj) / L_jj. The part of Z that a
 * supernode needs is gathered into a dense block, so the sums run as matrix products.
 */
final class SelectedInverse {
    private static final int BLOCK = 30;

    private final SymbolicCholesky symbolic;
    private final double[][] factor;
    private final double[][] inverse;
    private final double[][] below;
    private final int[] slots;

    SelectedInverse(SymbolicCholesky symbolic, double[][] factor) {
        this.symbolic = symbolic;
        this.factor = factor;
        this.inverse = symbolic.allocateColumns();
        this.below = new double[symbolic.tallest][symbolic.tallest];
        this.slots = new int[symbolic.tallest];
    }

    double[] compute() {
        for (int s = symbolic.rows.length - 1; s >= 0; s--) {
            gatherBelow(s);
            invertSupernode(s);
        }
        double[] values = new double[symbolic.entryColumn.length];
        for (int p = 0; p < values.length; p++) {
            values[p] = inverse[symbolic.entryColumn[p]][symbolic.entrySlot[p]];
        }
        return values;
    }

    /** Fills below[a][b] with Z at the supernode's rows a and b, for all the rows under its own columns. */
    private void gatherBelow(int s) {
        int[] rows = symbolic.rows[s];
        int owner = s;
        for (int a = symbolic.width(s); a < rows.length; ) {
            if (symbolic.supernodeOf[rows[a]] != owner) {
                owner = symbolic.supernodeOf[rows[a]];
                findSlots(rows, a, symbolic.rows[owner], rows[a] - symbolic.first[owner]);
            }
            if (a + 3 < rows.length && symbolic.supernodeOf[rows[a + 3]] == owner) {
                copyFourColumns(rows, a);
                a += 4;
            } else {
                copyColumn(inverse[rows[a]], a, rows.length);
                a++;
            }
        }
    }

    private void findSlots(int[] rows, int from, int[] ownerRows, int firstSlot) {
        int slot = firstSlot;
        for (int b = from; b < rows.length; b++) {
            while (ownerRows[slot] != rows[b]) {
                slot++;
            }
            slots[b] = slot;
        }
    }

    private void copyColumn(double[] source, int a, int height) {
        double[] target = below[a];
        for (int b = a; b < height; b++) {
            double value = source[slots[b]];
            target[b] = value;
            below[b][a] = value;
        }
    }

    /** They share an owner, whose diagonal block is kept in full, so all four can start at the first one's row. */
    private void copyFourColumns(int[] rows, int a) {
        double[] first = inverse[rows[a]];
        double[] second = inverse[rows[a + 1]];
        double[] third = inverse[rows[a + 2]];
        double[] fourth = inverse[rows[a + 3]];
        double[] toFirst = below[a];
        double[] toSecond = below[a + 1];
        double[] toThird = below[a + 2];
        double[] toFourth = below[a + 3];
        for (int b = a; b < rows.length; b++) {
            int slot = slots[b];
            double[] across = below[b];
            across[a] = toFirst[b] = first[slot];
            across[a + 1] = toSecond[b] = second[slot];
            across[a + 2] = toThird[b] = third[slot];
            across[a + 3] = toFourth[b] = fourth[slot];
        }
    }

    private void invertSupernode(int s) {
        int first = symbolic.first[s];
        int width = symbolic.width(s);
        int height = symbolic.rows[s].length;
        for (int begin = width; begin < height; begin += BLOCK) {
            int end = Math.min(begin + BLOCK, height);
            int j = first;
            for (; j + 1 < first + width; j += 2) {
                Kernels.subtractCombinations(
                        inverse[j], inverse[j + 1], below, factor[j], factor[j + 1], begin, end, width, height);
            }
            if (j < first + width) {
                Kernels.subtractCombination(inverse[j], below, 0, factor[j], begin, end, width, height);
            }
        }
        for (int j = width - 1; j >= 0; j--) {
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
    }
}
