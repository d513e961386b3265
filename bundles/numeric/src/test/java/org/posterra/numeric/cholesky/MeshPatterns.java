package org.posterra.numeric.cholesky;

import java.util.Random;
import org.posterra.numeric.sparse.SparsePattern;

/** Patterns with the structure of spatial models. */
final class MeshPatterns {
    private MeshPatterns() {}

    /**
     * Separate triangulated squares, each node joined to those within two edges, and then some dense rows. Each cell's
     * diagonal is drawn at random.
     */
    static SparsePattern of(int side, int squares, int denseRows, Random random) {
        int nodes = squares * side * side;
        SparsePattern.Builder edges = new SparsePattern.Builder(nodes);
        for (int k = 0; k < nodes; k++) {
            boolean right = k % side < side - 1;
            boolean up = k / side % side < side - 1;
            edges.add(k, right ? k + 1 : k).add(k, up ? k + side : k);
            if (right && up) {
                int flip = random.nextInt(2);
                edges.add(k + flip, k + side + 1 - flip);
            }
        }
        SparsePattern.Builder pattern = new SparsePattern.Builder(nodes + denseRows);
        int[][] neighbours = edges.build().neighbours();
        for (int k = 0; k < nodes; k++) {
            for (int first : neighbours[k]) {
                pattern.add(k, first);
                for (int second : neighbours[k]) {
                    pattern.add(first, second);
                }
            }
            for (int dense = 0; dense < denseRows; dense++) {
                pattern.add(k, nodes + dense);
            }
        }
        return pattern.build();
    }
}
