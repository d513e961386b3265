package org.posterra.numeric.cholesky;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.numeric.sparse.SparsePattern;

/**
 * All of a Cholesky factorisation that depends only on the pattern: the ordering, the supernodes and where each entry
 * goes. Immutable, so any number of {@link CholeskyFactor}s on any threads can share one.
 *
 * <p>A supernode is a run of columns stored with the same rows. Small ones are merged at the price of some zeros
 * (Ashcraft and Grimes 1989), and wide ones are cut so that each stays in cache.
 */
public final class SymbolicCholesky {
    static final int WIDEST = 64;

    final int[] order;
    /** Each supernode's first column, and then the size. */
    final int[] first;
    /** Each supernode's rows, ascending; its own columns come first. */
    final int[][] rows;

    final int[] supernodeOf;
    /** For each supernode, the pairs (earlier supernode, index of its first row here) that update it. */
    final int[][] updates;

    /** Where each column of the factor begins in {@link #entry} and {@link #entrySlot}. */
    final int[] entryStart;
    /** The pattern's entries, grouped by their columns of the factor. */
    final int[] entry;
    /** Where each of those is stored in its column. */
    final int[] entrySlot;

    final int tallest;
    final Schedule schedule;
    /** For a supernode in one of the schedule's subtrees, how many columns its ancestors there have. */
    final int[] depthInSubtree;
    /** The columns of the schedule's top supernodes. */
    final int[] topColumns;
    /** Where each of those is in {@link #topColumns}. */
    final int[] placeInTop;

    private final long storedEntries;
    private final SparsePattern pattern;

    public SymbolicCholesky(SparsePattern pattern) {
        this.pattern = pattern;
        int[][] neighbours = pattern.neighbours();
        EliminationTree tree = Ordering.choose(neighbours, pattern.entries());
        order = tree.order();
        first = partition(tree.parent(), tree.counts());
        supernodeOf = new int[order.length];
        for (int s = 0; s + 1 < first.length; s++) {
            Arrays.fill(supernodeOf, first[s], first[s + 1], s);
        }
        rows = findRows(neighbours, tree, first, supernodeOf);
        updates = findUpdates(rows, first, supernodeOf);
        tallest = Arrays.stream(rows).mapToInt(r -> r.length).max().orElse(0);
        entryStart = new int[order.length + 1];
        entry = new int[pattern.entries()];
        entrySlot = new int[pattern.entries()];
        placeEntries(tree.position());

        int[] parent = new int[rows.length];
        double[] cost = new double[rows.length];
        long stored = 0;
        for (int s = 0; s < rows.length; s++) {
            parent[s] = width(s) < rows[s].length ? supernodeOf[rows[s][width(s)]] : -1;
            cost[s] = work(s);
            stored += (long) width(s) * rows[s].length;
        }
        storedEntries = stored;
        schedule = new Schedule(parent, cost);
        depthInSubtree = new int[rows.length];
        for (int s = rows.length - 1; s >= 0; s--) {
            if (parent[s] >= 0 && !schedule.isTop(parent[s])) {
                depthInSubtree[s] = depthInSubtree[parent[s]] + width(parent[s]);
            }
        }
        placeInTop = new int[order.length];
        int count = 0;
        for (int s : schedule.top) {
            count += width(s);
        }
        topColumns = new int[count];
        for (int s : schedule.top) {
            for (int j = first[s]; j < first[s + 1]; j++) {
                placeInTop[j] = --count;
                topColumns[count] = j;
            }
        }
    }

    private void placeEntries(int[] position) {
        for (int j = 0; j < order.length; j++) {
            for (int p = pattern.start(j); p < pattern.start(j + 1); p++) {
                entryStart[Math.min(position[j], position[pattern.row(p)]) + 1]++;
            }
        }
        for (int j = 0; j < order.length; j++) {
            entryStart[j + 1] += entryStart[j];
        }
        int[] next = entryStart.clone();
        for (int j = 0; j < order.length; j++) {
            for (int p = pattern.start(j); p < pattern.start(j + 1); p++) {
                int e = next[Math.min(position[j], position[pattern.row(p)])]++;
                entry[e] = p;
                entrySlot[e] = Math.max(position[j], position[pattern.row(p)]);
            }
        }
        int[] slotOfRow = new int[order.length];
        for (int s = 0; s < rows.length; s++) {
            for (int k = 0; k < rows[s].length; k++) {
                slotOfRow[rows[s][k]] = k;
            }
            for (int e = entryStart[first[s]]; e < entryStart[first[s + 1]]; e++) {
                entrySlot[e] = slotOfRow[entrySlot[e]];
            }
        }
    }

    public SparsePattern pattern() {
        return pattern;
    }

    /** How many numbers a factor stores. */
    public long storedEntries() {
        return storedEntries;
    }

    /** About how many multiplications a factorisation takes. */
    public double work() {
        return IntStream.range(0, rows.length).mapToDouble(this::work).sum();
    }

    private double work(int supernode) {
        double height = rows[supernode].length - width(supernode) / 2.0;
        return width(supernode) * height * height / 2;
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
