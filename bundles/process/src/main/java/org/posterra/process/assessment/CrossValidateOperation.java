package org.posterra.process.assessment;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.osgi.service.component.annotations.Component;
import org.posterra.assess.CrossValidation;
import org.posterra.assess.ValidationSummary;
import org.posterra.core.InputException;
import org.posterra.core.style.Ramp;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.layers.Style;
import org.posterra.model.Catalogue;
import org.posterra.model.Sample;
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

/** {@code posterra:CrossValidate}. */
@Component(service = Operation.class)
public final class CrossValidateOperation implements DependsOnPlugins {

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
        return Ports.without(FitInputs.of(installed, Ports.under("Folds", FoldRequest.INPUTS)), Ports.TIME);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(PREDICTIONS, SUMMARY, Reports.REPORT);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        FoldRequest wanted = FoldRequest.of(call);
        FitRequest request = new FitRequest(call);
        Table table = request.fitted();
        ModelBuilder.Built whole = request.fitter().prepare(request.model(), table, call.progress());
        whole.warnings().forEach(call::warn);
        Table used = whole.model().response().table();
        OptionalDouble blockSize = wanted.side(used, request.frame());
        int[] fold = wanted.deal(whole.model().design(), used, blockSize);
        CrossValidation validation = new CrossValidation(whole, fold);
        (wanted.forecasts() ? validation.forecasting() : validation)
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
                wanted.scheme(),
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
