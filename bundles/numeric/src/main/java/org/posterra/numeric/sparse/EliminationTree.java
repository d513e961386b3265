package org.posterra.numeric.sparse;

import java.util.Arrays;

/**
 * The elimination tree of a reordered matrix (Liu 1990), postordered so that each subtree's columns are adjacent.
 *
 * @param order the original index of each pivot
 * @param position the pivot number of each original index
 * @param parent each pivot's parent, or -1
 */
record EliminationTree(int[] order, int[] position, int[] parent) {
    static EliminationTree of(int[][] neighbours, int[] fillReducingOrder) {
        int[] postorder = postorder(unsorted(neighbours, fillReducingOrder).parent);
        return unsorted(
                neighbours,
                Arrays.stream(postorder).map(k -> fillReducingOrder[k]).toArray());
    }

    /** The non-zeros in each column of the factor, diagonal included, found by walking each row's subtree. */
    int[] columnCounts(int[][] neighbours) {
        int[] counts = new int[order.length];
        int[] seenBy = MinimumDegree.filled(order.length);
        for (int i = 0; i < order.length; i++) {
            counts[i]++;
            for (int neighbour : neighbours[order[i]]) {
                for (int j = position[neighbour]; j < i && seenBy[j] != i; j = parent[j]) {
                    seenBy[j] = i;
                    counts[j]++;
                }
            }
        }
        return counts;
    }

    private static EliminationTree unsorted(int[][] neighbours, int[] order) {
        int[] position = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            position[order[k]] = k;
        }
        int[] parent = MinimumDegree.filled(order.length);
        int[] ancestor = MinimumDegree.filled(order.length);
        for (int i = 0; i < order.length; i++) {
            for (int neighbour : neighbours[order[i]]) {
                int j = position[neighbour];
                while (j >= 0 && j < i) {
                    int next = ancestor[j];
                    ancestor[j] = i;
                    if (next < 0) {
                        parent[j] = i;
                    }
                    j = next;
                }
            }
        }
        return new EliminationTree(order, position, parent);
    }

    /** Places each subtree in a run of slots, from the right, which keeps a node's last child next to it. */
    private static int[] postorder(int[] parent) {
        int size = parent.length;
        int[] descendants = new int[size];
        for (int j = 0; j < size; j++) {
            if (parent[j] >= 0) {
                descendants[parent[j]] += descendants[j] + 1;
            }
        }
        int[] postorder = new int[size];
        int[] freeSlot = new int[size + 1];
        freeSlot[size] = size - 1;
        for (int j = size - 1; j >= 0; j--) {
            int above = parent[j] < 0 ? size : parent[j];
            int slot = freeSlot[above];
            freeSlot[above] -= descendants[j] + 1;
            freeSlot[j] = slot - 1;
            postorder[slot] = j;
        }
        return postorder;
    }
}
