package org.posterra.numeric.cholesky;

/**
 * The elimination tree of a reordered matrix (Liu 1990), postordered so that each subtree's columns are adjacent.
 *
 * @param order the original index of each pivot
 * @param position the pivot number of each original index
 * @param parent each pivot's parent, or -1
 * @param counts the non-zeros in each column of the factor, diagonal included
 */
record EliminationTree(int[] order, int[] position, int[] parent, int[] counts) {
    static EliminationTree of(int[][] neighbours, int[] fillReducingOrder) {
        int[] unsorted = parents(neighbours, fillReducingOrder, inverse(fillReducingOrder));
        int[] postorder = postorder(unsorted);
        int[] renumbered = inverse(postorder);
        int[] order = new int[postorder.length];
        int[] parent = new int[postorder.length];
        for (int k = 0; k < order.length; k++) {
            order[k] = fillReducingOrder[postorder[k]];
            parent[k] = unsorted[postorder[k]] < 0 ? -1 : renumbered[unsorted[postorder[k]]];
        }
        int[] position = inverse(order);
        return new EliminationTree(order, position, parent, columnCounts(neighbours, order, position, parent));
    }

    /** The same tree for the graph in which this one's node v is called {@code names[v]}. */
    EliminationTree inTermsOf(int[] names) {
        int[] named = new int[order.length];
        for (int k = 0; k < named.length; k++) {
            named[k] = names[order[k]];
        }
        return new EliminationTree(named, inverse(named), parent, counts);
    }

    /** The multiplications that a factorisation in this order needs. */
    double work() {
        double work = 0;
        for (int count : counts) {
            work += 0.5 * count * count;
        }
        return work;
    }

    /**
     * Row i of the factor is the union of the paths up to i from its entries in the matrix. So each entry adds one at
     * its column, and takes one off where its path joins the row's previous one; a column's count is then the sum over
     * its subtree (Gilbert, Ng and Peyton 1994).
     */
    private static int[] columnCounts(int[][] neighbours, int[] order, int[] position, int[] parent) {
        int[] counts = new int[order.length];
        int[] previous = MinimumDegree.filled(order.length);
        int[] joined = MinimumDegree.filled(order.length);
        for (int j = 0; j < order.length; j++) {
            // The diagonal starts a path only in a row with no other entry.
            counts[j] += previous[j] < 0 ? 1 : 0;
            for (int neighbour : neighbours[order[j]]) {
                int i = position[neighbour];
                if (i > j) {
                    counts[j]++;
                    if (previous[i] >= 0) {
                        counts[lowestUnfinished(previous[i], joined)]--;
                    }
                    previous[i] = j;
                }
            }
            if (parent[j] >= 0) {
                joined[j] = parent[j];
                counts[parent[j]] += counts[j] - 1;
            }
        }
        return counts;
    }

    /** In postorder this is the lowest ancestor that a finished node shares with the current one. */
    private static int lowestUnfinished(int node, int[] joined) {
        int root = node;
        while (joined[root] >= 0) {
            root = joined[root];
        }
        int j = node;
        while (j != root) {
            int next = joined[j];
            joined[j] = root;
            j = next;
        }
        return root;
    }

    static int[] inverse(int[] permutation) {
        int[] inverse = new int[permutation.length];
        for (int k = 0; k < permutation.length; k++) {
            inverse[permutation[k]] = k;
        }
        return inverse;
    }

    private static int[] parents(int[][] neighbours, int[] order, int[] position) {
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
        return parent;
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
