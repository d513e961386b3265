package org.posterra.numeric.cholesky;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.posterra.core.Parallel;

/**
 * A fill-reducing order by nested dissection (George 1973): each {@link Separator} comes after the two sides that it
 * parts. Small pieces are ordered by minimum degree, counting their neighbours in the separators around them
 * (Pellegrini, Roman and Amestoy 2000). Very dense rows are ordered last.
 */
final class NestedDissection {
    private static final int SMALLEST_PIECE = 300;
    /** Nearly all of a factorisation's work is in the first few levels, while every level costs as much to find. */
    private static final int PIECES = 128;

    private final int[][] neighbours;
    private final int[] order;

    /** A run of the order whose nodes are settled, though not yet their places in it. */
    private record Piece(int from, int to) {}

    private NestedDissection(int[][] neighbours) {
        this.neighbours = neighbours;
        order = new int[neighbours.length];
    }

    /** The original index of each pivot, in elimination order. */
    static int[] order(int[][] neighbours) {
        NestedDissection dissection = new NestedDissection(neighbours);
        List<Piece> pieces = List.of(new Piece(0, dissection.listDenseLast()));
        while (!pieces.isEmpty()) {
            List<Piece> level = pieces;
            pieces = new ArrayList<>();
            Parallel.map(level.size(), k -> dissection.split(level.get(k))).forEach(pieces::addAll);
        }
        return dissection.order;
    }

    /** Returns where the dense rows begin. */
    private int listDenseLast() {
        int count = 0;
        int last = order.length;
        for (int v = 0; v < order.length; v++) {
            order[MinimumDegree.isDense(neighbours, v) ? --last : count++] = v;
        }
        return last;
    }

    /** Returns the two sides, or nothing once the piece is in its final order. */
    private List<Piece> split(Piece piece) {
        int[] nodes = Arrays.copyOfRange(order, piece.from, piece.to);
        if (nodes.length > Math.max(SMALLEST_PIECE, order.length / PIECES)) {
            Separator separator = Separator.of(Graph.among(nodes, neighbours));
            if (separator.isBalanced()) {
                int middle = place(nodes, separator, 0, piece.from);
                int end = place(nodes, separator, 1, middle);
                place(nodes, separator, Separator.BETWEEN, end);
                return List.of(new Piece(piece.from, middle), new Piece(middle, end));
            }
        }
        System.arraycopy(MinimumDegree.orderPart(neighbours, nodes), 0, order, piece.from, nodes.length);
        return List.of();
    }

    private int place(int[] nodes, Separator separator, int part, int from) {
        int end = from;
        for (int v = 0; v < nodes.length; v++) {
            if (separator.part(v) == part) {
                order[end++] = nodes[v];
            }
        }
        return end;
    }
}
