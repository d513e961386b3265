package org.posterra.numeric.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All of a Cholesky factorisation that depends only on the pattern: the ordering, the supernodes and where each entry
 * goes. Immutable, so any number of {@link CholeskyFactor}s on any threads can share one.
 *
 * <p>A supernode is a run of columns stored with the same rows. Small ones are merged at the price of some zeros
 * (Ashcraft and Grimes 1989), and wide ones are cut so that each stays in cache.
 */
public final class SymbolicCholesky {
    private static final int WIDEST = 64;

    final int[] order;
    /** Each supernode's first column, and then the size. */
    final int[] first;
    /** Each supernode's rows, ascending; its own columns come first. */
    final int[][] rows;

    final int[] supernodeOf;
    /** For each supernode, the pairs (earlier supernode, index of its first row here) that update it. */
    final int[][] updates;

    final int[] entryColumn;
    final int[] entrySlot;
    final int tallest;
    private final SparsePattern pattern;

    public SymbolicCholesky(SparsePattern pattern) {
        this.pattern = pattern;
        int[][] neighbours = MinimumDegree.neighbours(pattern);
        EliminationTree tree = EliminationTree.of(neighbours, MinimumDegree.order(pattern));
        order = tree.order();
        first = partition(tree.parent(), tree.columnCounts(neighbours));
        supernodeOf = new int[order.length];
        for (int s = 0; s + 1 < first.length; s++) {
            Arrays.fill(supernodeOf, first[s], first[s + 1], s);
        }
        rows = findRows(neighbours, tree, first, supernodeOf);
        updates = findUpdates(rows, first, supernodeOf);
        tallest = Arrays.stream(rows).mapToInt(r -> r.length).max().orElse(0);
        entryColumn = new int[pattern.entries()];
        entrySlot = new int[pattern.entries()];
        for (int j = 0; j < order.length; j++) {
            for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
                int a = tree.position()[j];
                int b = tree.position()[pattern.row[p]];
                entryColumn[p] = Math.min(a, b);
                entrySlot[p] = Arrays.binarySearch(rows[supernodeOf[entryColumn[p]]], Math.max(a, b));
            }
        }
    }

    public SparsePattern pattern() {
        return pattern;
    }

    /** How many numbers a factor stores. */
    public long storedEntries() {
        return IntStream.range(0, rows.length)
                .mapToLong(s -> (long) width(s) * rows[s].length)
                .sum();
    }

    /** About how many multiplications a factorisation takes. */
    public double work() {
        return IntStream.range(0, rows.length)
                .mapToDouble(s -> width(s) * Math.pow(rows[s].length - width(s) / 2.0, 2) / 2)
                .sum();
    }

    int width(int supernode) {
        return first[supernode + 1] - first[supernode];
    }

    /** One array for each column of the factor, as long as its supernode has rows. */
    double[][] allocateColumns() {
        double[][] columns = new double[order.length][];
        Arrays.setAll(columns, j -> new double[rows[supernodeOf[j]].length]);
        return columns;
    }

    private static int[] partition(int[] parent, int[] counts) {
        IntStream.Builder first = IntStream.builder();
        int start = 0;
        long nonZeros = 0;
        for (int j = 0; j < parent.length; j++) {
            long width = j - start + 1L;
            long stored = width * (counts[j] - 1) + width * (width + 1) / 2;
            double zeros = 1 - (nonZeros + counts[j]) / (double) stored;
            double tolerated = width <= 4 ? 0.5 : width <= 16 ? 0.25 : 0.08;
            if (j == 0 || parent[j - 1] != j || width > WIDEST || zeros > tolerated) {
                first.add(j);
                start = j;
                nonZeros = 0;
            }
            nonZeros += counts[j];
        }
        return first.add(parent.length).build().toArray();
    }

    /** A supernode's rows are its own columns' entries in the matrix, and its children's rows. */
    private static int[][] findRows(int[][] neighbours, EliminationTree tree, int[] first, int[] supernodeOf) {
        int supernodes = first.length - 1;
        int[][] rows = new int[supernodes][];
        int[] child = MinimumDegree.filled(supernodes);
        int[] sibling = new int[supernodes];
        int[] seenBy = MinimumDegree.filled(supernodeOf.length);
        int[] found = new int[supernodeOf.length];
        for (int s = 0; s < supernodes; s++) {
            int end = first[s + 1];
            int count = 0;
            for (int j = first[s]; j < end; j++) {
                found[count++] = j;
                for (int neighbour : neighbours[tree.order()[j]]) {
                    int i = tree.position()[neighbour];
                    if (i >= end && seenBy[i] != s) {
                        seenBy[i] = s;
                        found[count++] = i;
                    }
                }
            }
            for (int c = child[s]; c >= 0; c = sibling[c]) {
                for (int i : rows[c]) {
                    if (i >= end && seenBy[i] != s) {
                        seenBy[i] = s;
                        found[count++] = i;
                    }
                }
            }
            rows[s] = Arrays.copyOf(found, count);
            Arrays.sort(rows[s]);
            if (tree.parent()[end - 1] >= 0) {
                int above = supernodeOf[tree.parent()[end - 1]];
                sibling[s] = child[above];
                child[above] = s;
            }
        }
        return rows;
    }

    private static int[][] findUpdates(int[][] rows, int[] first, int[] supernodeOf) {
        int[][] updates = new int[rows.length][0];
        int[] used = new int[rows.length];
        for (int s = 0; s < rows.length; s++) {
            int previous = s;
            for (int k = first[s + 1] - first[s]; k < rows[s].length; k++) {
                int target = supernodeOf[rows[s][k]];
                if (target != previous) {
                    if (used[target] == updates[target].length) {
                        updates[target] = Arrays.copyOf(updates[target], 2 * used[target] + 8);
                    }
                    updates[target][used[target]++] = s;
                    updates[target][used[target]++] = k;
                    previous = target;
                }
            }
        }
        Arrays.setAll(updates, s -> Arrays.copyOf(updates[s], used[s]));
        return updates;
    }
}
