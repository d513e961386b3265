package org.posterra.lattice;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.locationtech.jts.geom.Envelope;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Summary;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Table;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.space.Sites;
import org.posterra.space.nearness.Lattice;

/**
 * {@code lag(column, neighbours=, edge=, cell=)}: the sum over a cell's neighbours of a coefficient times the column's
 * value there. The column may be the response, as in Besag's (1974) autologistic model.
 */
@Component(service = TermType.class)
public final class Lag implements TermType, Explained {
    static final String NAME = "lag";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean readsOtherRows() {
        return true;
    }

    /** A call, read against all the rows of the layer. */
    private record Setting(Arguments arguments, String structure, String edge, Cells cells, boolean snapped) {
        static Setting of(Expression.Call call, Table all) {
            Arguments arguments = new Arguments(call, 1, 1, "neighbours", "edge", "cell");
            String structure = arguments.choice("neighbours", "rook", "queen", "separable", "unilateral");
            String edge = arguments.choice("edge", "interior", "mean", "random");
            double[] values = Responses.values(arguments.argument(0), all);
            Sites places = all.sites().distinct().places();
            Envelope box = places.envelope();
            if (!(box.minExtent() > 1e-6 * box.maxExtent())) {
                throw arguments.fault(
                        "the points lie on one line, so they form no lattice. Use ar1() or rw1() along it.");
            }
            OptionalDouble side = arguments.positive("cell");
            Optional<Lattice> grid = side.isPresent() ? Optional.empty() : Lattice.recognise(places);
            Lattice lattice = grid.orElseGet(
                    () -> side.isPresent() ? withSide(side.getAsDouble(), places, arguments) : Lattice.snapped(places));
            Cells cells = Cells.of(lattice, all.sites(), values);
            if (Arrays.stream(cells.known()).distinct().limit(2).count() < 2) {
                throw arguments.fault(
                        Words.quote(arguments.argument(0).text())
                                + " is the same in every cell, so there is no pattern to fit. Choose another attribute or threshold.");
            }
            return new Setting(arguments, structure, edge, cells, grid.isEmpty());
        }

        private static Lattice withSide(double side, Sites places, Arguments arguments) {
            Envelope box = places.envelope();
            double columns = Math.floor(box.getWidth() / side + 1e-6) + 1;
            double rows = Math.floor(box.getHeight() / side + 1e-6) + 1;
            if (columns * rows > (double) Lattice.MOST_CELLS_A_SITE * places.size()) {
                throw arguments.fault("cells of " + Words.number(side)
                        + " would nearly all be empty. The side is in metres; make it longer.");
            }
            box.expandBy((columns * side - box.getWidth()) / 2, (rows * side - box.getHeight()) / 2);
            return Lattice.over(box, (int) columns, (int) rows);
        }
    }

    @Override
    public Map<String, IntPredicate> unusable(Expression.Call call, Table all) {
        Setting setting = Setting.of(call, all);
        List<Direction> directions = Direction.of(setting.structure);
        return setting.edge.equals("interior")
                ? Map.of(
                        "a neighbouring cell is empty or beyond the edge (edge=mean or edge=random would keep them)",
                        row -> !setting.cells.isComplete(setting.cells.at(all.sites(), row), directions))
                : Map.of();
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Setting setting = Setting.of(call, context.all());
        Cells cells = setting.cells;
        LagBasis basis = new LagBasis(
                context.label(setting.arguments),
                setting.structure,
                cells,
                cells.filled(setting.edge, context.seed()),
                new double[Direction.of(setting.structure).size()]);
        int[] cellOf = cells.lattice().cells(context.all().sites());
        long shared = Arrays.stream(cellOf)
                .boxed()
                .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()))
                .values()
                .stream()
                .filter(count -> count > 1)
                .count();
        JsonObject description = new JsonObject()
                .put("columns", cells.lattice().columns())
                .put("rows", cells.lattice().rows())
                .put("snapped", setting.snapped)
                .put("emptyCells", cells.lattice().cells() - cells.known().length)
                .put("sharedCells", shared)
                .put("neighbours", setting.structure)
                .put("edge", setting.edge);
        return new LagTerm(basis, description, context.priors());
    }

    @Override
    public Basis read(JsonObject json) {
        return LagBasis.fromJson(json);
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return List.of();
    }

    @Override
    public Optional<String> parameterHint() {
        return Optional.of("A lag's coefficients are the effects of the value in each neighbouring cell.");
    }
}
