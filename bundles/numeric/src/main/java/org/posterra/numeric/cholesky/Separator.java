package org.posterra.numeric.cholesky;

import java.util.Random;

/**
 * A set of nodes S that splits a graph into sides A and B with no edge between them, chosen to make |S| / (|A| |B|)
 * small. It is found on a coarsened graph and improved at each finer level (Karypis and Kumar 1998), by passes that
 * push it into one side and keep the best position that they met (Ashcraft and Liu 1994).
 */
final class Separator {
    /** The part that is neither side 0 nor side 1. */
    static final byte BETWEEN = 2;

    private static final int COARSEST = 100;
    private static final int SEEDS = 4;
    private static final int ATTEMPTS = 3;
    private static final int RETRY_SHRINKAGE = 16;
    private static final int MOST_PASSES = 8;
    /** How many moves a pass makes beyond its best position. */
    private static final int PATIENCE = 400;
    /** The least share of the weight on each side, which bounds the depth of a dissection. */
    private static final double LEAST_SHARE = 0.15;

    private final Graph graph;
    private final byte[] part;
    private final long[] weight = new long[3];
    /** For a node of the separator, how much lighter the separator gets if the pass moves it out. */
    private final int[] gain;

    private final GainQueue queue;
    /** The nodes that a pass has moved, in order: v for one that left the separator, ~v for one that entered it. */
    private final int[] moves;

    private int moved;

    private Separator(Graph graph, byte[] part) {
        this.graph = graph;
        this.part = part;
        gain = new int[part.length];
        queue = new GainQueue(gain);
        moves = new int[2 * part.length];
        for (int v = 0; v < part.length; v++) {
            weight[part[v]] += graph.nodeWeight()[v];
        }
    }

    /** The same graph always gives the same separator. */
    static Separator of(Graph graph) {
        return search(graph, graph.size() / RETRY_SHRINKAGE, new Random(1));
    }

    /** 0, 1 or {@link #BETWEEN}. */
    int part(int node) {
        return part[node];
    }

    /** False if the graph has no separator with enough on both sides, as a clique has not. */
    boolean isBalanced() {
        return cost() < Double.POSITIVE_INFINITY;
    }

    /** Below {@code retryBelow} nodes the search is cheap, so there it keeps the best of several. */
    private static Separator search(Graph graph, int retryBelow, Random random) {
        if (graph.size() < retryBelow) {
            Separator best = search(graph, 0, random);
            for (int attempt = 1; attempt < ATTEMPTS; attempt++) {
                best = best.orBetter(search(graph, 0, random));
            }
            return best;
        }
        if (graph.size() > COARSEST) {
            Graph.Contraction contraction = graph.contract(random);
            if (contraction.coarse().size() < 0.9 * graph.size()) {
                Separator coarse = search(contraction.coarse(), retryBelow, random);
                if (coarse.isBalanced()) {
                    return coarse.projected(graph, contraction.coarseOf()).refined();
                }
            }
        }
        Separator best = grown(graph, random);
        for (int seed = 1; seed < SEEDS; seed++) {
            best = best.orBetter(grown(graph, random));
        }
        return best;
    }

    private Separator orBetter(Separator other) {
        return other.cost() < cost() ? other : this;
    }

    private Separator projected(Graph fine, int[] coarseOf) {
        byte[] finePart = new byte[fine.size()];
        for (int v = 0; v < finePart.length; v++) {
            finePart[v] = part[coarseOf[v]];
        }
        return new Separator(fine, finePart);
    }

    /** Grows side 1 from a random node, and from further ones whenever it has used up a component. */
    private static Separator grown(Graph graph, Random random) {
        Separator separator = new Separator(graph, new byte[graph.size()]);
        int seed = random.nextInt(graph.size());
        while (separator.weight[1] < separator.weight[0]) {
            if (separator.queue.isEmpty()) {
                while (separator.part[seed] != 0) {
                    seed = (seed + 1) % graph.size();
                }
                separator.enter(seed, 0);
            }
            separator.leave(separator.queue.removeBest(), 1);
        }
        return separator.refined();
    }

    private double cost() {
        boolean balanced = Math.min(weight[0], weight[1]) >= LEAST_SHARE * (weight[0] + weight[1] + weight[BETWEEN]);
        return balanced ? (weight[BETWEEN] + 1.0) / (weight[0] * weight[1]) : Double.POSITIVE_INFINITY;
    }

    private Separator refined() {
        int side = weight[0] < weight[1] ? 0 : 1;
        int failures = 0;
        for (int pass = 0; pass < MOST_PASSES && failures < 2; pass++) {
            failures = enlarge(side) ? 0 : failures + 1;
            side = 1 - side;
        }
        return this;
    }

    /** Moves nodes of the separator to one side, best first and through worse positions too. True if that helped. */
    private boolean enlarge(int side) {
        queue.clear();
        moved = 0;
        for (int v = 0; v < part.length; v++) {
            if (part[v] == BETWEEN) {
                gain[v] = graph.nodeWeight()[v] - neighbourWeight(v, 1 - side);
                queue.add(v);
            }
        }
        int patience = Math.min(3 * queue.size(), PATIENCE);
        double best = cost();
        int kept = 0;
        for (int idle = 0; idle < patience && !queue.isEmpty(); idle++) {
            leave(queue.removeBest(), side);
            double cost = cost();
            if (cost < best) {
                best = cost;
                kept = moved;
                idle = -1;
            } else if (cost == Double.POSITIVE_INFINITY && weight[side] > weight[1 - side]) {
                break;
            }
        }
        while (moved > kept) {
            int move = moves[--moved];
            assign(move < 0 ? ~move : move, move < 0 ? 1 - side : BETWEEN);
        }
        return kept > 0;
    }

    private int neighbourWeight(int v, int side) {
        int[] adjacent = graph.adjacent();
        int[] nodeWeight = graph.nodeWeight();
        int sum = 0;
        for (int p = graph.start()[v], end = graph.start()[v + 1]; p < end; p++) {
            sum += part[adjacent[p]] == side ? nodeWeight[adjacent[p]] : 0;
        }
        return sum;
    }

    /** Moves a node from the separator to a side; its neighbours on the other side take its place. */
    private void leave(int v, int side) {
        assign(v, side);
        moves[moved++] = v;
        int[] adjacent = graph.adjacent();
        for (int p = graph.start()[v], end = graph.start()[v + 1]; p < end; p++) {
            if (part[adjacent[p]] == 1 - side) {
                enter(adjacent[p], 1 - side);
            }
        }
    }

    private void enter(int v, int from) {
        assign(v, BETWEEN);
        moves[moved++] = ~v;
        int[] adjacent = graph.adjacent();
        int[] nodeWeight = graph.nodeWeight();
        int own = nodeWeight[v];
        for (int p = graph.start()[v], end = graph.start()[v + 1]; p < end; p++) {
            int u = adjacent[p];
            if (part[u] == from) {
                own -= nodeWeight[u];
            } else if (part[u] == BETWEEN) {
                gain[u] += nodeWeight[v];
                queue.raise(u);
            }
        }
        gain[v] = own;
        queue.add(v);
    }

    private void assign(int v, int to) {
        weight[part[v]] -= graph.nodeWeight()[v];
        weight[to] += graph.nodeWeight()[v];
        part[v] = (byte) to;
    }
}
