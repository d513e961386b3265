package org.posterra.process;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Location;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.predict.Grid;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.Surface;
import org.posterra.predict.SurfacePredictor;
import org.posterra.process.call.Call;
import org.posterra.process.crs.Frame;
import org.posterra.process.layer.Style;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.space.Sites;

/** The values of {@link Mapping}'s rasters at any place, for the tiles of a map server. */
final class SurfaceField implements Field {
    static final List<String> BANDS =
            Statistic.MAPPED.stream().map(Statistic::label).toList();

    private final Frame frame;
    private final Design design;
    private final Predictor predictor;
    private final Scenario scenario;
    private final Predicate<Basis> chosen;
    private final Optional<IndexedPointInAreaLocator> clip;

    SurfaceField(Call call, Shared shared) {
        if (call.has(Mapping.BBOX) || call.has(Mapping.CELL_SIZE)) {
            throw new InputException("A tile has its own extent and pixels. Leave out bbox and cellSize.");
        }
        Quantity quantity = Mapping.quantity(call);
        OptionalDouble threshold = call.number(Ports.THRESHOLD);
        FittedModel model = shared.once(
                FittedModel.class,
                new FitOperation()
                        .inputs().stream()
                                .filter(port -> !port.equals(Ports.THRESHOLD))
                                .toList(),
                () -> new Fitting(call).fit(planned -> Predictor.check(planned, quantity, threshold), call.progress()));
        frame = model.frame();
        predictor = new Predictor(model.fit(), quantity, threshold, call.positive(Ports.TIME));
        design = predictor.fit().design();
        clip = model.boundary().map(IndexedPointInAreaLocator::new);

        Scenario given = Scenarios.read(call, design, frame);
        chosen = basis -> isPartOf(quantity, basis)
                && (!basis.isGrouping() || basis.attributes().stream().allMatch(given::gives));
        // One cell of a surface tells at which values it holds the covariates.
        Surface sample = new SurfacePredictor(predictor, given, call.progress())
                .predict(new Grid(0, 0, 1, 1, 1), Optional.empty(), call.progress());
        sample.assumptions().forEach(call::warn);
        scenario = new Scenario(Map.of(), sample.held());
        refuseWhatARasterWouldShowOtherwise(given);
    }

    private void refuseWhatARasterWouldShowOtherwise(Scenario given) {
        if (design.exposures().stream().anyMatch(given::gives)) {
            throw new InputException(
                    "A tile shows a rate, not a count. Do not hold " + Words.list(design.exposures()) + " with at.");
        }
        for (Basis basis : design.bases()) {
            if (isPartOf(predictor.quantity(), basis)
                    && !chosen.test(basis)
                    && basis.attributes().stream().allMatch(scenario::gives)) {
                throw new InputException(
                        "The groups of " + basis.label() + " are also a covariate. Choose the group to draw with at.");
            }
        }
    }

    @Override
    public Frame frame() {
        return frame;
    }

    @Override
    public Style style(String band) {
        return new Labels(predictor).style(statistic(band));
    }

    @Override
    public double[] at(Sites places, String band, Progress progress) {
        Table table = scenario.applyTo(Table.at(places));
        EncodedRows encoded = design.encode(table, chosen, false);
        int[] inside = IntStream.range(0, places.size())
                .filter(row -> encoded.problem(row).isEmpty())
                .filter(row -> clip.isEmpty()
                        || clip.get().locate(new Coordinate(places.x()[row], places.y()[row])) != Location.EXTERIOR)
                .toArray();
        double[] found = predictor.rates(table.select(inside), progress).get(statistic(band));
        double[] values = new double[places.size()];
        Arrays.fill(values, Double.NaN);
        for (int k = 0; k < inside.length; k++) {
            values[inside[k]] = found[k];
        }
        return values;
    }

    private static boolean isPartOf(Quantity quantity, Basis basis) {
        return quantity != Quantity.SPATIAL || basis.isSpatial();
    }

    private static Statistic statistic(String band) {
        return Statistic.MAPPED.get(BANDS.indexOf(band));
    }
}
