package org.posterra.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Words;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Temporal;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.space.Sites;

/** The pairs of nodes that a cell of any grid may join, found without visiting the cells. */
final class LikelyPairs {
    private static final int MOST_DENSE_NODES = 60;

    /** One period of a term in time is already a dense block of the factor, so it may be joined to more. */
    private static final int MOST_DENSE_IN_TIME = 300;

    private LikelyPairs() {}

    /**
     * A cell may join any node of a term that varies over the grid to any node in use of another term. Empty if two such
     * terms are large, since most of those pairs then never occur and together they would be a dense matrix.
     *
     * @param scenario which holds whatever has no layer
     */
    static Optional<SparsePattern> of(Design design, Predicate<Basis> chosen, Scenario scenario) {
        Table anywhere =
                new Scenario(Map.of(), scenario.held()).applyTo(Table.at(new Sites(new double[1], new double[1])));
        SparsePattern.Builder pairs = new SparsePattern.Builder(design.size());
        List<int[]> used = new ArrayList<>();
        for (int b = 0; b < design.bases().size(); b++) {
            Basis basis = design.bases().get(b);
            if (!chosen.test(basis)) {
                continue;
            }
            if (basis.isSpatial() || basis.attributes().stream().anyMatch(scenario.layers()::containsKey)) {
                int[] run = basis instanceof Temporal changing
                        ? changing.nodesAt(period(changing.periods(), scenario))
                        : new int[] {0, basis.size()};
                int first = design.start(b) + run[0];
                used.add(IntStream.range(first, design.start(b) + run[1]).toArray());
                if (basis instanceof ContinuousBasis field) {
                    field.pairs().ifPresent(own -> pairs.add(own, first));
                }
            } else {
                EncodedRows row = design.encode(anywhere, basis::equals, true);
                row.problem(0).ifPresent(problem -> {
                    throw new InputException("A value given with --at or --period cannot be used: " + problem + ".");
                });
                used.add(IntStream.range(0, row.matrix().start(1))
                        .map(row.matrix()::column)
                        .toArray());
            }
        }
        int mostDense = design.periods().isPresent() && design.hasField() ? MOST_DENSE_IN_TIME : MOST_DENSE_NODES;
        if (used.stream().filter(nodes -> nodes.length > mostDense).count() > 1) {
            return Optional.empty();
        }
        for (int a = 0; a < used.size(); a++) {
            for (int[] later : used.subList(a + 1, used.size())) {
                Memory.require(200.0 * used.get(a).length * later.length, "This surface", "give the terms fewer nodes");
                Arrays.stream(used.get(a)).forEach(i -> Arrays.stream(later).forEach(j -> pairs.add(i, j)));
            }
        }
        return Optional.of(pairs.build());
    }

    private static int period(Periods periods, Scenario scenario) {
        if (scenario.layers().containsKey(periods.attribute())) {
            throw new InputException("The time " + Words.quote(periods.attribute())
                    + " cannot come from a raster. Choose it with --period.");
        }
        return periods.find(Objects.requireNonNull(scenario.held().get(periods.attribute())));
    }
}
