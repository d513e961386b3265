package org.posterra.fitting.building;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Progress;
import org.posterra.model.Catalogue;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.model.latent.PriorStructure;
import org.posterra.model.term.Term;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;

/** Small models for tests. */
final class Models {
    private Models() {}

    /** Eight rows on a diagonal band, with a count, its trials, two numbers and two categories. */
    static Table table() {
        return Table.at(new Sites(new double[] {0, 1, 2, 3, 4, 5, 6, 7}, new double[] {0, 3, 1, 4, 2, 6, 5, 7}))
                .with("y", Column.of(0, 1, 2, 1, 3, 0, 2, 4))
                .with("n", Column.of(4, 4, 5, 5, 6, 6, 7, 7))
                .with("a", Column.of(1, 2, 4, 8, 9, 3, 7, 5))
                .with("b", Column.of(0.5, 0.1, 0.9, 0.3, 0.2, 0.8, 0.4, 0.7))
                .with("g", text("u", "v", "u", "v", "u", "v", "u", "v"))
                .with("k", Column.of(10, 10, 2, 2, 10, 2, 2, 10));
    }

    /** Each row is an area: a group of five, a pair and an island. */
    static Areas areas() {
        Graph graph = new Graph(new SparsePattern.Builder(8)
                .add(0, 1)
                .add(1, 2)
                .add(2, 0)
                .add(2, 5)
                .add(5, 6)
                .add(3, 7)
                .build());
        List<Geometry> shapes = IntStream.range(0, 8)
                .mapToObj(i -> new GeometryFactory().toGeometry(new Envelope(i, i + 1, 0, 1)))
                .toList();
        return new Areas(Optional.empty(), List.of("abcdefgh".split("")), new ShapeLocator(shapes), graph);
    }

    static Column text(String... values) {
        return Column.ofText(row -> values[row]);
    }

    static ModelBuilder.Built build(String formula, String family, Table table, String... priors) {
        Optional<String> trials = Optional.of("n").filter(name -> family.endsWith("binomial"));
        ModelRequest request = new ModelRequest(
                Formula.parse(formula),
                Optional.of(family),
                Optional.empty(),
                trials,
                List.of(priors),
                Optional.empty(),
                Optional.of(areas()),
                Map.of());
        return ModelBuilder.build(request, table.inAreas(row -> row % 8), Catalogue.fromClassPath(), Progress.NONE);
    }

    static SymmetricMatrix precision(Term term, double... theta) {
        PriorStructure prior = PriorStructure.of(List.of(term));
        return prior.assembler(prior.pattern().build()).apply(term.weights(theta));
    }

    static double[][] dense(SymmetricMatrix matrix) {
        SparseRows rows = matrix.toRows();
        return IntStream.range(0, rows.rows()).mapToObj(rows::denseRow).toArray(double[][]::new);
    }
}
