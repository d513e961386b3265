package org.posterra.process;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Envelope;
import org.posterra.assess.CrossValidation;
import org.posterra.assess.Folds;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.Ramp;
import org.posterra.model.ModelBuilder;
import org.posterra.model.Sample;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.layer.Style;
import org.posterra.report.MapFigure;
import org.posterra.report.ValidationReport;
import org.posterra.space.Sites;

/** {@code posterra:CrossValidate}. */
final class CrossValidateOperation implements Operation {
    private static final int MOST_FOLDS = 1000;
    private static final Port<Integer> FOLDS = Port.optional(
                    "folds", Integer.class, "How many parts to leave out in turn.")
            .defaultingTo(5);
    private static final Port<String> SCHEME = Port.optional(
                    "scheme",
                    String.class,
                    "Random folds test filling in between the data; spatial blocks test reaching beyond them.")
            .options(List.of("random", "blocks"))
            .defaultText("random, or blocks if their size is given");
    private static final Port<Double> BLOCK_SIZE = Port.optional(
                    "blockSize", Double.class, "The side of a block; about the range is a good choice.")
            .unit("metres")
            .defaultText("such that the data's box holds about four blocks for each fold");
    private static final Port<String> SUMMARY =
            Ports.summary("RMSE, log score and interval coverage, in all and for each fold.");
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
    public List<Port<?>> inputs() {
        return Ports.join(
                new FitOperation()
                        .inputs().stream()
                                .filter(port -> !port.equals(Ports.TIME))
                                .toList(),
                List.of(FOLDS, SCHEME, BLOCK_SIZE));
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(PREDICTIONS, SUMMARY, Reports.REPORT);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        int folds = call.within(FOLDS, 2, MOST_FOLDS);
        String scheme = call.find(SCHEME).orElse(call.has(BLOCK_SIZE) ? "blocks" : "random");
        if (scheme.equals("random") && call.has(BLOCK_SIZE)) {
            throw new InputException("--block-size is for --scheme blocks. Leave out one of them.");
        }
        Fitting fitting = new Fitting(call);
        Table table = fitting.table();
        ModelBuilder.Built whole = fitting.fitter().prepare(fitting.request(), table, call.progress());
        whole.warnings().forEach(call::warn);
        Sites sites = table.sites().select(whole.rows());
        JsonObject summary = new JsonObject()
                .put("formula", fitting.request().formula().text())
                .put("response", whole.model().response().name())
                .put("family", whole.family().name())
                .put("scheme", scheme);
        int[] fold;
        if (scheme.equals("blocks")) {
            fitting.frame().requirePlaces("--scheme of blocks");
            Envelope box = sites.envelope();
            double side = call.positive(BLOCK_SIZE)
                    .orElse(Math.max(Math.sqrt(box.getArea() / (4 * folds)), box.maxExtent() / (4 * folds)));
            fold = Folds.blocks(sites, side, folds, call.get(Ports.SEED));
            summary.put("blockSize", side);
        } else {
            fold = Folds.random(sites.size(), folds, call.get(Ports.SEED));
        }
        CrossValidation validation = new CrossValidation(whole, fold)
                .run(fitting.fitter(), fitting.request(), table, call.number(Ports.THRESHOLD), call.progress());
        validation.warnings().forEach(call::warn);
        if (validation.scored().length == 0) {
            throw new InputException(
                    "No feature could be predicted from the other folds. " + String.join(" ", validation.warnings()));
        }

        JsonObject criteria = validation.criteria(k -> true);
        summary.put("verdict", verdict(criteria, validation.scored().length, call.has(FitOperation.TRIALS)))
                .put("criteria", criteria)
                .put("observations", whole.describe(table).put("scored", validation.scored().length))
                .put(
                        "folds",
                        IntStream.range(0, folds)
                                .mapToObj(k -> new JsonObject()
                                        .put("fold", k + 1)
                                        .put(
                                                "features",
                                                Arrays.stream(fold)
                                                        .filter(own -> own == k)
                                                        .count())
                                        .put("criteria", validation.criteria(own -> own == k)))
                                .toList())
                .put("crs", fitting.frame().describe());
        call.put(SUMMARY, Ports.finish(summary, call, started));

        Map<String, double[]> columns = new LinkedHashMap<>();
        validation.statistics().forEach(statistic -> columns.put(statistic.label(), validation.get(statistic)));
        columns.put("fold", Arrays.stream(fold).mapToDouble(k -> k + 1).toArray());
        columns.put("error", validation.errors());
        columns.put("log_score", Vectors.scaled(validation.logDensity(), -1));
        columns.put("pit", validation.pit());
        Sample sample = Sample.of(whole.rows(), fitting.request().formula(), whole.model());
        columns.replaceAll((name, values) -> sample.spread(values, table.rows()));
        String title = "Observed less predicted, when left out";
        call.put(
                PREDICTIONS,
                fitting.study().layer().with("predictions", columns, new Style("error", Ramp.EFFECT, title)));
        MapFigure errors = fitting.painter()
                .paint(
                        title,
                        "Patches of one colour are pattern that the model misses.",
                        sample.spread(validation.errors(), table.rows()),
                        Ramp.EFFECT);
        call.offer(
                Reports.REPORT,
                () -> ValidationReport.html(validation, summary, List.of(errors), Reports.command(call)));
    }

    private static String verdict(JsonObject criteria, int size, boolean perTrial) {
        double coverage = criteria.number("coverage95");
        double chance = 2 * Math.sqrt(0.95 * 0.05 / size) + 0.01;
        String reading = coverage < 0.95 - chance
                ? "so the intervals are too narrow"
                : coverage > 0.95 + chance
                        ? "so the intervals are wider than they need be"
                        : "which is as it should be";
        return "Left out, a feature is typically missed by " + Words.number(criteria.number("rmse"))
                + (perTrial ? " per trial" : "") + " (RMSE). The 95% predictive intervals hold "
                + String.format(Locale.ROOT, "%.1f", 100 * coverage) + "% of the values, " + reading + ".";
    }
}
