package org.posterra.terms.areas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.posterra.model.data.Areas;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.terms.structure.Pencil;

/** The separable form: the precision is that between types times R - alpha W, or for the intrinsic form times R alone. */
final class MultivariateCar extends TypedTerm {
    private final List<SymmetricMatrix> structure = new ArrayList<>();
    private final SparseRows constraints;
    private final int rank;
    private final boolean proper;
    private final ToDoubleFunction<Double> withinType;

    private MultivariateCar(
            Areas areas,
            TypedAreas nodes,
            Priors.Matrix matrix,
            List<Hyperparameter> alpha,
            SymmetricMatrix plain,
            SparseRows sums,
            ToDoubleFunction<Double> withinType) {
        super(areas, nodes, matrix, alpha);
        this.withinType = withinType;
        proper = !alpha.isEmpty();
        rank = graph.size() - sums.rows();
        SparseRows.Builder all = new SparseRows.Builder(nodes.size());
        for (int k = 0; k < matrix.size(); k++) {
            for (int c = 0; c < sums.rows(); c++) {
                all.add(sums, c, nodes.node(k, 0)).endRow();
            }
            for (int l = 0; l <= k; l++) {
                structure.add(block(k, l, plain, nodes.mainEffect()));
                if (proper) {
                    structure.add(block(k, l, graph.adjacency(), false));
                }
            }
        }
        constraints = all.build();
    }

    static MultivariateCar proper(Areas areas, TypedAreas nodes, Priors.Matrix matrix, Hyperparameter alpha) {
        SymmetricMatrix degrees = ProperCar.degrees(areas.graph());
        SymmetricMatrix adjacency = areas.graph().adjacency();
        Pencil pencil = new Pencil(degrees.on(adjacency.pattern()), adjacency);
        return new MultivariateCar(
                areas,
                nodes,
                matrix,
                List.of(alpha),
                degrees,
                SparseRows.empty(degrees.size()),
                share -> pencil.logDeterminant(-share));
    }

    static MultivariateCar intrinsic(Areas areas, TypedAreas nodes, Priors.Matrix matrix, boolean scaled) {
        IntrinsicCar car = IntrinsicCar.of(areas.graph(), areas.graph().size(), scaled);
        return new MultivariateCar(
                areas,
                nodes,
                matrix,
                List.of(),
                car.structure().matrix(),
                car.constraints(),
                share -> car.structure().logDeterminant(0));
    }

    /** A matrix over the areas, placed between types k and l. */
    private SymmetricMatrix block(int k, int l, SymmetricMatrix overAreas, boolean withMainEffect) {
        SparseRows rows = overAreas.toRows();
        SparsePattern.Builder pattern = new SparsePattern.Builder(nodes.size());
        for (int i = 0; i < rows.rows(); i++) {
            for (int p = rows.start(i); p < rows.start(i + 1); p++) {
                pattern.add(nodes.node(k, i), nodes.node(l, rows.column(p)));
            }
            if (withMainEffect) {
                // Joined with a zero, so that an area with no data still has its covariance with the main effect.
                pattern.add(nodes.node(k, i), nodes.mainNode(k)).add(nodes.mainNode(k), nodes.mainNode(l));
            }
        }
        int count = graph.size();
        return SymmetricMatrix.of(
                pattern.build(),
                (row, column) -> row >= nodes.mainNode(0)
                        ? (withMainEffect && row == nodes.mainNode(k) && column == nodes.mainNode(l) ? 1 : 0)
                        : row / count == k && column / count == l ? overAreas.get(row % count, column % count) : 0);
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return structure;
    }

    @Override
    public double[] weights(double[] theta) {
        double[][] precision = matrix.precision(theta);
        return IntStream.range(0, precision.length)
                .mapToObj(k -> Arrays.stream(precision[k], 0, k + 1))
                .flatMapToDouble(row -> row)
                .flatMap(entry -> proper ? DoubleStream.of(entry, -alpha(theta, 0) * entry) : DoubleStream.of(entry))
                .toArray();
    }

    @Override
    public double logDeterminant(double[] theta) {
        return matrix.size() * withinType.applyAsDouble(proper ? alpha(theta, 0) : 1) + betweenTypes(theta, rank);
    }

    @Override
    public SparseRows constraints() {
        return constraints;
    }
}
