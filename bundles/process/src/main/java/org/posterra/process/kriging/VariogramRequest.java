package org.posterra.process.kriging;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.kriging.Variogram;
import org.posterra.kriging.VariogramChoice;
import org.posterra.kriging.VariogramModel;
import org.posterra.layers.Layer;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Estimate;
import org.posterra.model.Plot;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.MissingCodeWarnings;
import org.posterra.process.inputs.Ports;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;

/** An attribute at points, as the variogram and kriging processes read it, with its indicators and their variograms. */
final class VariogramRequest {
    static final Port<SimpleFeatureCollection> DATA = Ports.DATA.example("examples/stations.geojson");
    static final Port<String> ATTRIBUTE = Port.required(
                    "attribute", String.class, "The measured attribute, or one of yes and no.")
            .attributeOf(Ports.DATA)
            .example("coldest");
    static final Port<String> SIDE = Port.optional(
                    "side", String.class, "Whether the indicator is of being above the threshold, or at or below it.")
            .options(List.of("above", "below"))
            .defaultingTo("above")
            .example("below");
    static final Port<String> VARIOGRAM = Port.optional(
                    "variogram",
                    String.class,
                    "The model to fit: spherical, exponential, gaussian or matern; or a whole one, as in 'spherical(nugget=0.05,partialSill=0.2,range=800)'.")
            .defaultText("auto, whichever fits best");
    static final Port<Double> CUTOFF = Port.optional("cutoff", Double.class, "The longest distance in the variogram.")
            .unit("metres")
            .defaultText("a third of the data's extent, or half for fewer than 100 points");
    static final Port<Double> WIDTH = Port.optional("width", Double.class, "The width of the variogram's bins.")
            .unit("metres")
            .defaultText("a fifteenth of the cutoff, or a sixth for fewer than 100 points");

    private static final int FEWEST = 5;
    private static final int FEW = 100;

    final Frame frame;
    final Sites sites;

    /** The table's row of each value. */
    final int[] rows;

    private final Call call;
    private final Table table;
    private final double[] values;
    private final VariogramChoice choice;

    /**
     * One variable and what was found of it.
     *
     * @param values in every row of the table, with NaN where it is missing
     * @param variograms in all directions, then in each sector
     * @param models best first
     */
    record Analysis(String title, double[] values, List<Variogram> variograms, List<VariogramModel> models) {
        VariogramModel best() {
            return models.get(0);
        }

        Plot plot() {
            Variogram all = variograms.get(0);
            double last = all.bins().stream()
                    .mapToDouble(Variogram.Bin::distance)
                    .max()
                    .orElse(best().covariance().range());
            double[] x = IntStream.rangeClosed(0, 80)
                    .mapToDouble(k -> 1.03 * last * k / 80)
                    .toArray();
            return new Plot(
                    "Variogram",
                    title,
                    "Dots are the data, and the line is " + best().text() + ".",
                    "distance",
                    "semivariance",
                    List.of(
                            new Plot.Series(Plot.Mark.GUIDE, new double[] {0, x[80]}, new double[2]),
                            new Plot.Series(Plot.Mark.LINE, x, Vectors.map(x, best()::at)),
                            all.series(Plot.Mark.DOTS)));
        }

        JsonObject toJson() {
            return new JsonObject()
                    .put("of", title)
                    .put("model", best().text())
                    .put("bins", variograms.get(0).toJson())
                    .put(
                            "candidates",
                            models.stream()
                                    .map(model -> new JsonObject()
                                            .put("model", model.text())
                                            .put("weightedError", model.weightedError(variograms.get(0))))
                                    .toList());
        }
    }

    VariogramRequest(Call call) {
        this.call = call;
        choice = VariogramChoice.parse(call.find(VARIOGRAM).orElse("auto"));
        Layer layer = Layer.read(call.get(DATA), "data", call.find(Ports.CRS_NAME), Optional.empty(), call::warn);
        layer.noteShapes();
        frame = layer.frame();
        table = layer.table(frame);
        values = Responses.values(new Expression.Name(call.get(ATTRIBUTE)), table);
        MissingCodeWarnings.give(call.get(ATTRIBUTE), table, call::warn);
        rows = IntStream.range(0, values.length)
                .filter(row -> Double.isFinite(values[row]))
                .toArray();
        int[] dropped = IntStream.range(0, values.length)
                .filter(row -> !Double.isFinite(values[row]))
                .toArray();
        if (dropped.length > 0) {
            call.warn(Words.count(dropped.length, "feature") + ModelBuilder.LEFT_OUT + name() + " is missing: "
                    + table.features(dropped) + ".");
        }
        sites = table.sites().select(rows);
        int places = sites.distinct().places().size();
        if (places < FEWEST) {
            throw new InputException(name() + " has values at only " + Words.count(places, "place") + ", and at least "
                    + FEWEST + " are needed. Check the attribute and the coordinates.");
        }
    }

    String name() {
        return Words.quote(call.get(ATTRIBUTE));
    }

    boolean isBelow() {
        return call.get(SIDE).equals("below");
    }

    /** Refuses values other than 0 and 1. */
    void requireIndicator() {
        table.refuse(
                row -> values[row] != 0 && values[row] != 1 && !Double.isNaN(values[row]),
                row -> "Attribute " + name() + " is " + Column.label(values[row]),
                "without a --threshold it must be 0 or 1. Give the threshold whose probability is wanted.");
    }

    /** Of the indicator for a threshold, or with none of the values themselves. */
    Analysis analyse(OptionalDouble threshold, int sectors) {
        if (threshold.isEmpty() && call.has(SIDE)) {
            throw new InputException("--side is for a --threshold. Give one, or leave it out.");
        }
        String title = name()
                + (threshold.isEmpty()
                        ? ""
                        : (isBelow() ? " at or below " : " above ") + Words.number(threshold.getAsDouble()));
        double[] all = threshold.isEmpty()
                ? values
                : Vectors.map(
                        values,
                        value -> Double.isNaN(value) ? value : (value > threshold.getAsDouble()) != isBelow() ? 1 : 0);
        double[] used = Vectors.select(all, rows);
        if (Arrays.stream(used).distinct().limit(2).count() < 2) {
            DoubleSummaryStatistics range =
                    Arrays.stream(Vectors.select(values, rows)).summaryStatistics();
            throw new InputException("All " + used.length + " values of " + name()
                    + (threshold.isEmpty()
                            ? " are the same, so there is nothing to map. Choose another attribute."
                            : " are on one side of the --threshold " + Words.number(threshold.getAsDouble())
                                    + ". Choose one between " + Words.number(range.getMin()) + " and "
                                    + Words.number(range.getMax()) + "."));
        }
        double cutoff = call.positive(CUTOFF).orElse(sites.extent() / (rows.length < FEW ? 2 : 3));
        double width = call.positive(WIDTH).orElse(cutoff / (rows.length < FEW ? 6 : 15));
        if (cutoff / width > Variogram.MOST_BINS) {
            throw new InputException("A --width of " + Words.number(width) + " gives more than " + Variogram.MOST_BINS
                    + " bins, which is the limit. It is in metres; make it wider.");
        }
        int[] sample = sample();
        List<Variogram> variograms = Variogram.of(
                sites.select(sample), Vectors.select(used, sample), cutoff, width, sectors, call.progress());
        Analysis analysis = new Analysis(
                title,
                all,
                variograms,
                Arrays.stream(used).allMatch(value -> value == 0 || value == 1)
                        ? choice.indicatorModels(variograms.get(0))
                        : choice.models(variograms.get(0)));
        if (choice.fixed().isEmpty()) {
            caution(analysis, variograms.get(0).likeness(sample.length, StatUtils.variance(used)), cutoff);
        }
        return analysis;
    }

    private int[] sample() {
        int[] order = IntStream.range(0, rows.length).toArray();
        if (rows.length > Variogram.MOST_SITES) {
            Variates.shuffle(order, new SplittableRandom(call.get(Ports.SEED)));
            call.warn("The variogram is of a random " + Variogram.MOST_SITES + " of the " + rows.length + " features.");
        }
        return Arrays.copyOf(order, Math.min(rows.length, Variogram.MOST_SITES));
    }

    private void caution(Analysis analysis, double likeness, double cutoff) {
        Covariance covariance = analysis.best().covariance();
        if (likeness < 2 || covariance.variance() < 0.05 * analysis.best().nugget()) {
            call.warn("The variogram of " + analysis.title
                    + " has no clear structure: near points are hardly more alike than distant ones. The fitted model is used all the same,"
                    + " so any pattern on a map from it may be chance; with no partial sill the map is just the mean.");
        } else if (covariance.range() * covariance.correlation().reach(0.05) > 3 * cutoff) {
            call.warn(
                    "The variogram of " + analysis.title
                            + " does not level off within the cutoff, so its sill and range are not determined. That suggests a trend.");
        }
    }

    /** What the summaries of both processes hold. */
    JsonObject summary(List<Analysis> analyses) {
        return new JsonObject()
                .put("attribute", call.get(ATTRIBUTE))
                .put(
                        "parameters",
                        IntStream.range(0, analyses.size())
                                .boxed()
                                .flatMap(k -> analyses.get(k).best().estimates(suffix(k)).stream())
                                .map(Estimate::toJson)
                                .toList())
                .put("variograms", analyses.stream().map(Analysis::toJson).toList())
                .put(
                        "observations",
                        new JsonObject().put("used", rows.length).put("dropped", values.length - rows.length))
                .put("crs", frame.describe());
    }

    /** What the names of the results for a second or later threshold end in. */
    static String suffix(int index) {
        return index == 0 ? "" : "_" + (index + 1);
    }
}
