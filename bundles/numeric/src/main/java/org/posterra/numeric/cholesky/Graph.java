package org.posterra.numeric.cholesky;

import java.util.Arrays;
import java.util.Random;

/**
 * An undirected graph with weights, for {@link NestedDissection}. Node v's neighbours are {@code adjacent[start[v]]} up
 * to {@code adjacent[start[v + 1]]}; the arrays of edges may be longer than that needs.
 */
record Graph(int[] start, int[] adjacent, int[] edgeWeight, int[] nodeWeight) {
    /** The graph among these nodes, numbered as they are listed, with every weight one. */
    static Graph among(int[] nodes, int[][] neighbours) {
        int[] local = MinimumDegree.filled(neighbours.length);
        int edges = 0;
        for (int v = 0; v < nodes.length; v++) {
            local[nodes[v]] = v;
            edges += neighbours[nodes[v]].length;
        }
        int[] start = new int[nodes.length + 1];
        int[] adjacent = new int[edges];
        for (int v = 0; v < nodes.length; v++) {
            start[v + 1] = renumber(neighbours[nodes[v]], local, adjacent, start[v]);
        }
        return new Graph(start, adjacent, ones(edges), ones(nodes.length));
    }

    private static int renumber(int[] neighbours, int[] local, int[] adjacent, int from) {
        int end = from;
        for (int neighbour : neighbours) {
            if (local[neighbour] >= 0) {
                adjacent[end++] = local[neighbour];
            }
        }
        return end;
    }

    private static int[] ones(int count) {
        int[] ones = new int[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    int size() {
        return nodeWeight.length;
    }

    /** A coarser graph, and the node of it that each of the finer graph's has become. */
    record Contraction(Graph coarse, int[] coarseOf) {}

    /** Merges pairs of neighbours, preferring heavy edges to light nodes (Karypis and Kumar 1998). */
    Contraction contract(Random random) {
        int[] partner = MinimumDegree.filled(size());
        int[] coarseOf = new int[size()];
        int[] leaders = new int[size()];
        int count = 0;
        int shift = random.nextInt(size());
        for (int k = 0; k < size(); k++) {
            int v = k + shift < size() ? k + shift : k + shift - size();
            if (partner[v] < 0) {
                int u = closestFree(v, partner);
                partner[v] = u;
                partner[u] = v;
                coarseOf[v] = count;
                coarseOf[u] = count;
                leaders[count++] = v;
            }
        }
        int edges = start[size()];
        Graph coarse = new Graph(new int[count + 1], new int[edges], new int[edges], new int[count]);
        int[] edgeTo = MinimumDegree.filled(count);
        for (int c = 0; c < count; c++) {
            int v = leaders[c];
            coarse.start[c + 1] = coarse.start[c];
            addTo(coarse, v, coarseOf, edgeTo);
            if (partner[v] != v) {
                addTo(coarse, partner[v], coarseOf, edgeTo);
            }
        }
        return new Contraction(coarse, coarseOf);
    }

    /** The node itself if no neighbour is free. Dividing by the degree keeps hubs, which reach far, for last. */
    private int closestFree(int v, int[] partner) {
        int best = v;
        float bestScore = 0;
        for (int p = start[v]; p < start[v + 1]; p++) {
            int u = adjacent[p];
            if (partner[u] < 0) {
                float score = edgeWeight[p] / ((float) nodeWeight[u] * (start[u + 1] - start[u]));
                if (score > bestScore) {
                    bestScore = score;
                    best = u;
                }
            }
        }
        return best;
    }

    /** Adds v and its edges to the coarse node being built; {@code edgeTo} has the latest edge to each coarse node. */
    private void addTo(Graph coarse, int v, int[] coarseOf, int[] edgeTo) {
        int c = coarseOf[v];
        int begin = coarse.start[c];
        int end = coarse.start[c + 1];
        for (int p = start[v]; p < start[v + 1]; p++) {
            int other = coarseOf[adjacent[p]];
            if (edgeTo[other] >= begin) {
                coarse.edgeWeight[edgeTo[other]] += edgeWeight[p];
            } else if (other != c) {
                edgeTo[other] = end;
                coarse.adjacent[end] = other;
                coarse.edgeWeight[end++] = edgeWeight[p];
            }
        }
        coarse.start[c + 1] = end;
        coarse.nodeWeight[c] += nodeWeight[v];
    }
}
