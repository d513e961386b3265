package org.posterra.process.prediction;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Layer;
import org.posterra.layers.Rows;
import org.posterra.layers.Style;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Predictions;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.SurvivalCurves;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Covariates;
import org.posterra.process.inputs.Ports;
import org.posterra.process.modelfile.FittedModel;

/** {@code posterra:SurvivalCurves}. */
@Component(service = Operation.class)
public final class SurvivalCurvesOperation implements Operation {
    private static final int DEFAULT_TIMES = 50;
    private static final int MOST_TIMES = 1000;
    private static final int MOST_ROWS = 1_000_000;

    private static final Port<SimpleFeatureCollection> TARGETS = Port.required(
                    "targets",
                    SimpleFeatureCollection.class,
                    "The subjects, with the model's covariates as attributes. They need no coordinates.")
            .example("examples/profiles.csv");
    private static final Port<String> TIMES = Port.optional("times", String.class, "The times, separated by commas.")
            .unit("the data's own time unit")
            .defaultText(DEFAULT_TIMES + " even steps up to the last time observed")
            .example("30,180,365");
    private static final Port<SimpleFeatureCollection> CURVES = Port.required(
            "curves",
            SimpleFeatureCollection.class,
            "One row for each target and time, in that order, with the probability of survival and its 95% interval.");

    @Override
    public String name() {
        return "SurvivalCurves";
    }

    @Override
    public String title() {
        return "Give survival curves, with bands, for chosen subjects";
    }

    @Override
    public String description() {
        return "Predicts the probability of surviving each time for each target. A target with coordinates, or with the key"
                + " of an area or a group, gets that frailty; otherwise its frailty is zero. Each interval holds at its own time.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(Ports.MODEL, TARGETS, TIMES, Ports.CRS_NAME, Ports.COVARIATE, Ports.COVARIATE_NAME, Ports.AT);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(CURVES);
    }

    @Override
    public void run(Call call) {
        FittedModel model = FittedModel.read(call.get(Ports.MODEL), call.catalogue());
        Fit fit = model.fit();
        if (fit.baseline().isEmpty()) {
            throw new InputException(
                    "The --model is not of survival times. Fit one whose response is Surv(time, event) or Interval(left, right).");
        }
        double[] times = call.find(TIMES)
                .map(SurvivalCurvesOperation::parse)
                .orElseGet(() -> SurvivalCurves.evenTimes(fit, DEFAULT_TIMES));
        Rows rows = Rows.of(call.get(TARGETS), "targets");
        int count = rows.features().size();
        if (times.length > MOST_TIMES || (long) count * times.length > MOST_ROWS) {
            throw new InputException(count + " targets at " + times.length + " times pass the limit of " + MOST_TIMES
                    + " times or " + MOST_ROWS + " rows. Ask for fewer at once.");
        }
        Optional<Layer> layer = Optional.of(rows)
                .filter(Rows::hasGeometry)
                .map(placed -> Layer.of(
                        placed,
                        call.find(Ports.CRS_NAME),
                        Optional.of(model.frame().dataCrs()),
                        call::warn));
        Table table = layer.map(placed -> placed.table(model.frame())).orElseGet(rows::attributes);
        Scenario scenario = new Covariates(call).scenario(fit.design(), model.frame());
        Covariates.require(SurvivalCurves.needed(fit.design()), table, scenario);
        Table targets = scenario.applyTo(table);
        fit.design().bases().stream()
                .filter(basis -> (basis.isSpatial() && !basis.locates(targets))
                        || (basis.isGrouping() && !targets.has(basis.attributes())))
                .forEach(basis -> call.warn(
                        "The targets do not say where they belong in " + basis.label() + ", so that frailty is zero."));
        List<Predictions> curves = SurvivalCurves.at(fit, targets, times, call.progress());
        if (curves.get(0).tally().totalMissing() == count) {
            throw new InputException("None of the targets can be predicted: "
                    + String.join("; ", curves.get(0).tally().missing().keySet())
                    + ". Check their attributes and their CRS.");
        }
        curves.get(0).tally().featureWarnings().forEach(call::warn);
        double last = SurvivalCurves.evenTimes(fit, 1)[0];
        if (Vectors.largest(times) > last) {
            call.warn("Nobody was followed beyond time " + Words.number(last)
                    + ", so later survival rests on the family alone.");
        }
        int[] all = IntStream.range(0, count * times.length).toArray();
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put(
                "time",
                Arrays.stream(all).mapToDouble(k -> times[k % times.length]).toArray());
        Stream.of(Statistic.MEAN, Statistic.SD, Statistic.Q025, Statistic.Q975)
                .forEach(statistic -> columns.put(
                        statistic.label(),
                        Arrays.stream(all)
                                .mapToDouble(k -> curves.get(k % times.length).get(statistic)[k / times.length])
                                .toArray()));
        call.put(
                CURVES,
                rows.repeated(times.length)
                        .with(
                                CURVES.name(),
                                columns,
                                new Style("mean", Ramp.PROBABILITY, "Probability of survival"),
                                layer.map(Layer::crs),
                                call::warn));
    }

    private static double[] parse(String text) {
        double[] times = Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .mapToDouble(Column::parse)
                .toArray();
        if (!Arrays.stream(times).allMatch(time -> time >= 0 && Double.isFinite(time))) {
            throw new InputException("--times is " + Words.quote(text)
                    + "; give numbers that are not negative, separated by commas, as in 30,180,365.");
        }
        return times;
    }
}
