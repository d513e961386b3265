package org.posterra.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.assess.Simulation;
import org.posterra.core.Progress;
import org.posterra.fitting.Fitter;
import org.posterra.model.Catalogue;
import org.posterra.model.Design;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.model.prior.Truth;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.nearness.Contiguity;

/**
 * A model to simulate from or to fit, in this process.
 *
 * @param family followed by a space and its link, if that is not the usual one. A column n holds any trials.
 */
record Study(String formula, String family, Optional<Areas> areas, List<String> priors, Optional<Geometry> boundary) {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();

    Study(String formula, String family, Optional<Areas> areas, List<String> priors) {
        this(formula, family, areas, priors, Optional.empty());
    }

    Study within(Geometry area) {
        return new Study(formula, family, areas, priors, Optional.of(area));
    }

    Study(String formula, String family, String... priors) {
        this(formula, family, Optional.empty(), List.of(priors));
    }

    private ModelRequest request(Table table, Map<String, String> options) {
        String[] words = family.split(" ");
        return new ModelRequest(
                Formula.parse(formula),
                Optional.of(words[0]),
                Arrays.stream(words).skip(1).findFirst(),
                Optional.of("n").filter(name -> family.contains("binomial") && table.has(List.of(name))),
                priors,
                boundary,
                areas,
                options);
    }

    /** The table with the response, true_eta and true_mean. */
    Table draw(Table table, Map<String, Double> truth, OptionalDouble followUp, long seed) {
        List<String> settings = truth.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .toList();
        Table drawn = table;
        for (Map.Entry<String, double[]> column : Simulation.of(
                        request(table, Map.of("seed", Long.toString(seed))),
                        table,
                        new Truth(settings),
                        followUp,
                        CATALOGUE,
                        Progress.NONE)
                .columns()
                .entrySet()) {
            drawn = drawn.with(column.getKey(), Column.of(column.getValue()));
        }
        return drawn;
    }

    Fit fit(Table table, String method, Map<String, String> options) {
        return fit(table, method, options, design -> {});
    }

    Fit fit(Table table, String method, Map<String, String> options, Consumer<Design> beforeWork) {
        return new Fitter(CATALOGUE, Optional.of(method))
                .fit(request(table, options), table, beforeWork, Progress.NONE);
    }

    static Areas squares(int side) {
        List<Geometry> shapes = IntStream.range(0, side * side)
                .mapToObj(k -> new GeometryFactory()
                        .toGeometry(new Envelope(
                                k % side, k % side + 1, Math.floorDiv(k, side), Math.floorDiv(k, side) + 1)))
                .toList();
        return new Areas(
                Optional.empty(),
                IntStream.range(0, shapes.size()).mapToObj(Integer::toString).toList(),
                new ShapeLocator(shapes),
                Contiguity.of(shapes, true, 0, Progress.NONE));
    }

    static Predictions predict(Fit fit, Table targets) {
        return new Predictor(fit, Quantity.RESPONSE, OptionalDouble.empty()).fitted(targets, Progress.NONE);
    }

    static Table rows(Table table, int from, int to) {
        return table.select(IntStream.range(from, to).toArray());
    }

    /** Places at whole numbers from 1, by rows. */
    static Sites grid(int columns, int rows) {
        return new Sites(
                IntStream.range(0, columns * rows)
                        .mapToDouble(k -> 1 + k % columns)
                        .toArray(),
                IntStream.range(0, columns * rows)
                        .mapToDouble(k -> 1 + k / columns)
                        .toArray());
    }

    static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).average().orElse(Double.NaN);
    }

    static double covers(Estimate estimate, double truth) {
        return estimate.q025() <= truth && truth <= estimate.q975() ? 1 : 0;
    }

    /** The first argument, or a default. */
    static int count(String[] arguments, int byDefault) {
        return arguments.length > 0 ? Integer.parseInt(arguments[0]) : byDefault;
    }
}
