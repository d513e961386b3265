package org.posterra.terms.areas;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;
import org.posterra.terms.structure.Structure;

/**
 * The intrinsic conditional autoregression D - W on any graph, after Freni-Sterrantino, Ventrucci and Rue (2018): each
 * connected group sums to zero and is scaled on its own, and an island is standard normal.
 *
 * @param structure whose size may exceed the graph's; the other nodes are then left out
 */
record IntrinsicCar(Structure structure, SparseRows constraints) {
    /** Each group's constraint costs dense vectors and solves. */
    private static final int MOST_GROUPS = 300;

    /** D - W. */
    static SymmetricMatrix laplacian(Graph graph) {
        SymmetricMatrix adjacency = graph.adjacency();
        SymmetricMatrix laplacian = new SymmetricMatrix(adjacency.pattern(), Vectors.scaled(adjacency.values(), -1));
        IntStream.range(0, graph.size()).forEach(i -> laplacian.add(i, i, graph.degree(i)));
        return laplacian;
    }

    static IntrinsicCar of(Graph graph, int size, boolean scaled) {
        List<int[]> groups = graph.groups();
        if (groups.size() > MOST_GROUPS) {
            throw new InputException(
                    "The areas fall into " + groups.size() + " separate groups; the limit is " + MOST_GROUPS
                            + ". Link them with a larger --snap, --distance or --nearest, or use car(), which needs no constraints.");
        }
        SymmetricMatrix matrix = SymmetricMatrix.zeros(new SparsePattern.Builder(size)
                .add(graph.adjacency().pattern(), 0)
                .build());
        Arrays.stream(graph.islands()).forEach(island -> matrix.add(island, island, 1));
        SparseRows.Builder constraints = new SparseRows.Builder(size);
        double logDeterminant = 0;
        for (int[] group : groups) {
            Graph own = graph.among(group);
            Structure part = Structure.intrinsic(
                    laplacian(own), Structure.sumToZero(group.length).build(), scaled);
            logDeterminant += part.logUnitDeterminant();
            own.forEachLink((i, j) -> matrix.add(group[i], group[j], -part.scale()));
            for (int area : group) {
                matrix.add(area, area, part.scale() * graph.degree(area));
                constraints.add(area, 1);
            }
            constraints.endRow();
        }
        return new IntrinsicCar(
                new Structure(matrix, logDeterminant, constraints.build(), graph.size() - groups.size(), Double.NaN),
                constraints.build());
    }
}
