package org.posterra.numeric.cholesky;

/** Chooses the order of elimination: minimum degree, or nested dissection if that is worth trying and needs less work. */
final class Ordering {
    /** Dissecting takes time in proportion to the entries, and must repay it within a few dozen factorisations. */
    private static final double WORK_PER_ENTRY_TO_DISSECT = 500;
    /** In multiplications. Below this it does not repay compiling its own code. */
    private static final double LEAST_WORK_TO_DISSECT = 1e8;
    /** A smaller graph stays in the cache however its nodes are numbered. */
    private static final int LEAST_ENTRIES_TO_RENUMBER = 100_000;

    private Ordering() {}

    static EliminationTree choose(int[][] neighbours, int entries) {
        if (entries < LEAST_ENTRIES_TO_RENUMBER) {
            return cheaper(neighbours, entries);
        }
        int[] nodes = breadthFirst(neighbours);
        return cheaper(renumbered(neighbours, nodes), entries).inTermsOf(nodes);
    }

    private static EliminationTree cheaper(int[][] neighbours, int entries) {
        EliminationTree greedy = EliminationTree.of(neighbours, MinimumDegree.order(neighbours));
        if (greedy.work() < Math.max(LEAST_WORK_TO_DISSECT, WORK_PER_ENTRY_TO_DISSECT * entries)) {
            return greedy;
        }
        EliminationTree dissected = EliminationTree.of(neighbours, NestedDissection.order(neighbours));
        return dissected.work() < greedy.work() ? dissected : greedy;
    }

    /** Lists neighbours near each other. It does not search on from a dense row, which is next to everything. */
    private static int[] breadthFirst(int[][] neighbours) {
        int[] nodes = new int[neighbours.length];
        boolean[] listed = new boolean[nodes.length];
        int count = 0;
        int root = 0;
        for (int next = 0; next < nodes.length; next++) {
            if (next == count) {
                while (listed[root]) {
                    root++;
                }
                listed[root] = true;
                nodes[count++] = root;
            }
            if (!MinimumDegree.isDense(neighbours, nodes[next])) {
                for (int u : neighbours[nodes[next]]) {
                    if (!listed[u]) {
                        listed[u] = true;
                        nodes[count++] = u;
                    }
                }
            }
        }
        return nodes;
    }

    /** The graph with each node numbered by its place in the list; the neighbours still ascend. */
    private static int[][] renumbered(int[][] neighbours, int[] nodes) {
        int[] place = EliminationTree.inverse(nodes);
        int[][] lists = new int[nodes.length][];
        for (int v = 0; v < nodes.length; v++) {
            lists[v] = new int[neighbours[nodes[v]].length];
        }
        int[] used = new int[nodes.length];
        for (int v = 0; v < nodes.length; v++) {
            for (int neighbour : neighbours[nodes[v]]) {
                int u = place[neighbour];
                lists[u][used[u]++] = v;
            }
        }
        return lists;
    }
}
