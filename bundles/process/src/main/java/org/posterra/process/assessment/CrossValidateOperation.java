package org.posterra.process.assessment;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Envelope;
import org.osgi.service.component.annotations.Component;
import org.posterra.assess.CrossValidation;
import org.posterra.assess.Folds;
import org.posterra.assess.ValidationSummary;
import org.posterra.core.InputException;
import org.posterra.core.style.Ramp;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.layers.Style;
import org.posterra.model.Catalogue;
import org.posterra.model.Sample;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.fit.DependsOnPlugins;
import org.posterra.process.fit.FitInputs;
import org.posterra.process.fit.FitRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.outputs.Reports;
import org.posterra.process.outputs.Summaries;
import org.posterra.report.MapFigure;
import org.posterra.report.ValidationReport;
import org.posterra.space.Sites;

/** {@code posterra:CrossValidate}. */
@Component(service = Operation.class)
public final class CrossValidateOperation implements DependsOnPlugins {
    private static final int MOST_FOLDS = 1000;
    private static final Port<Integer> FOLDS = Port.optional(
                    "folds", Integer.class, "How many parts to leave out in turn.")
            .defaultingTo(5);
    private static final Port<String> SCHEME = Port.optional(
                    "scheme",
                    String.class,
                    "Random folds test filling in between the data, and spatial blocks reaching beyond them. With a time, stations leaves out all the rows of a place or an area, and forecast predicts each of the last periods from those before it.")
            .options(List.of("random", "blocks", "stations", "forecast"))
            .defaultText("random, or blocks if their size is given");
    private static final Port<Double> BLOCK_SIZE = Port.optional(
                    "blockSize", Double.class, "The side of a block; about the range is a good choice.")
            .unit("metres")
            .defaultText("such that the data's box holds about four blocks for each fold");
    private static final Port<String> SUMMARY =
            Summaries.port("RMSE, log score and interval coverage, in all and for each fold.");
    private static final Port<SimpleFeatureCollection> PREDICTIONS = Port.required(
            "predictions",
            SimpleFeatureCollection.class,
            "The data, each feature with its fold and its prediction when left out.");

    @Override
    public String name() {
        return "CrossValidate";
    }

    @Override
    public String title() {
        return "Test a model on data that it has not seen";
    }

    @Override
    public String description() {
        return "Fits the model again with each fold left out, at random or in spatial blocks, and scores the predictions of"
                + " the features left out: their error, their log score, and how often their intervals hold the truth.";
    }

    @Override
    public List<Port<?>> inputs(Catalogue installed) {
        return Ports.without(
                FitInputs.of(installed, Ports.under("Folds", List.of(FOLDS.common(), SCHEME.common(), BLOCK_SIZE))),
                Ports.TIME);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(PREDICTIONS, SUMMARY, Reports.REPORT);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        String scheme = call.find(SCHEME).orElse(call.has(BLOCK_SIZE) ? "blocks" : "random");
        int folds = call.within(FOLDS, scheme.equals("forecast") ? 1 : 2, MOST_FOLDS);
        if (!scheme.equals("blocks") && call.has(BLOCK_SIZE)) {
            throw new InputException("--block-size is for --scheme blocks. Leave out one of them.");
        }
        FitRequest request = new FitRequest(call);
        Table table = request.table();
        ModelBuilder.Built whole = request.fitter().prepare(request.model(), table, call.progress());
        whole.warnings().forEach(call::warn);
        Sites sites = table.sites().select(whole.rows());
        OptionalDouble blockSize = OptionalDouble.empty();
        int[] fold;
        if (scheme.equals("blocks")) {
            request.frame().requirePlaces("--scheme of blocks");
            Envelope box = sites.envelope();
            blockSize = OptionalDouble.of(call.positive(BLOCK_SIZE)
                    .orElse(Math.max(Math.sqrt(box.getArea() / (4 * folds)), box.maxExtent() / (4 * folds))));
            fold = Folds.blocks(sites, blockSize.getAsDouble(), folds, call.get(Ports.SEED));
        } else if (scheme.equals("stations")) {
            Table used = whole.model().response().table();
            fold = Folds.places(
                    whole.model().design().areas().isPresent()
                            ? IntStream.range(0, used.rows())
                                    .map(used.areas().orElseThrow())
                                    .toArray()
                            : sites.distinct().of(),
                    folds,
                    call.get(Ports.SEED));
        } else if (scheme.equals("forecast")) {
            Periods periods = whole.model()
                    .design()
                    .periods()
                    .orElseThrow(() -> new InputException(
                            "--scheme forecast needs a model in space and time. Give a --time-attribute."));
            fold = Folds.last(
                    periods.of(whole.model().response().table()),
                    call.has(FOLDS) ? OptionalInt.of(folds) : OptionalInt.empty());
        } else {
            fold = Folds.random(sites.size(), folds, call.get(Ports.SEED));
        }
        CrossValidation validation = new CrossValidation(whole, fold);
        (scheme.equals("forecast") ? validation.forecasting() : validation)
                .run(
                        request.fitter(),
                        request.model(),
                        table,
                        request.prediction().threshold(),
                        call.progress());
        validation.warnings().forEach(call::warn);
        if (validation.scored().length == 0) {
            throw new InputException(
                    "No feature could be predicted from the other folds. " + String.join(" ", validation.warnings()));
        }

        ValidationSummary summary = new ValidationSummary(
                request.model(),
                whole.model().response().name(),
                whole.family().name(),
                scheme,
                blockSize,
                whole.counts(table),
                validation.scored().length,
                validation.scores(k -> true),
                validation.folds());
        call.put(
                SUMMARY,
                Summaries.finish(summary.toJson().put("crs", request.frame().describe()), call, started));

        Map<String, double[]> columns = new LinkedHashMap<>();
        validation.statistics().forEach(statistic -> columns.put(statistic.label(), validation.get(statistic)));
        columns.put(
                "fold",
                Arrays.stream(fold).mapToDouble(k -> k < 0 ? Double.NaN : k + 1).toArray());
        columns.put("error", validation.errors());
        columns.put("log_score", Vectors.scaled(validation.logDensity(), -1));
        columns.put("pit", validation.pit());
        Sample sample = Sample.of(whole.rows(), request.model().formula(), whole.model());
        columns.replaceAll((name, values) -> sample.spread(values, table.rows()));
        String title = "Observed less predicted, when left out";
        call.put(
                PREDICTIONS,
                request.study().layer().with("predictions", columns, new Style("error", Ramp.EFFECT, title)));
        MapFigure errors = request.painter()
                .paint(
                        title,
                        "Patches of one colour are pattern that the model misses.",
                        sample.spread(validation.errors(), table.rows()),
                        Ramp.EFFECT);
        call.offer(
                Reports.REPORT,
                () -> ValidationReport.html(
                        validation, summary, List.of(errors), Reports.circumstances(call, request.frame())));
    }
}
