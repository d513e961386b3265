package org.posterra.process.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.Progress;
import org.posterra.core.json.Json;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Layer;
import org.posterra.layers.Style;
import org.posterra.model.Fit;
import org.posterra.model.Sample;
import org.posterra.model.data.Table;
import org.posterra.predict.LocalCoefficient;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.SurfacePredictor;
import org.posterra.predict.TermEffect;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;
import org.posterra.process.maps.FitReportDraft;
import org.posterra.process.maps.Labels;
import org.posterra.process.maps.PredictedSurface;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.outputs.Reports;
import org.posterra.process.outputs.Summaries;

/** Gives a call the outputs of a fit. */
public final class FitOutputs {
    private static final Port<String> SUMMARY = Summaries.port("Parameters, criteria, priors and warnings.");
    private static final Port<SimpleFeatureCollection> FITTED = Port.required(
            "fitted",
            SimpleFeatureCollection.class,
            "The data with their fitted means, intervals and exceedance probabilities.");

    public static final List<Port<?>> PORTS =
            List.of(FITTED, SUMMARY, Ports.MODEL, Reports.REPORT, AreaMaps.AREAS, AreaMaps.SERIES);

    /** The further outputs of a call that makes a surface too. */
    public static final List<Port<?>> WITH_SURFACE = List.of(AreaMaps.SD, AreaMaps.EXCEEDANCE);

    private final Call call;
    private final FitRequest request;
    private final FittedModel model;
    private final Table table;
    private final Predictor predictor;
    private final Labels labels;

    public FitOutputs(Call call, FitRequest request, FittedModel model) {
        this.call = call;
        this.request = request;
        this.model = model;
        this.table = request.table();
        this.predictor = request.prediction().ofResponse().predictor(model.fit());
        this.labels = new Labels(predictor);
    }

    /** The report shows the surface, if the call has made one. */
    public void publish(Optional<PredictedSurface> surface, Progress progress) {
        progress.report(0, "Computing the fitted values");
        Fit fit = model.fit();
        Predictions fitted = predictor.fitted(table, progress);
        fitted.tally().featureWarnings().forEach(call::warn);
        boolean counts = isOfCounts();
        Predictions rates = counts ? predictor.rates(table, progress) : fitted;
        Style style =
                counts ? new Style("rate", Ramp.LEVEL, labels.title(Statistic.MEAN)) : labels.style(Statistic.MEAN);
        Layer layer = request.study().layer();
        if (call.wants(FITTED)) {
            List<TermEffect> effects =
                    table.support().isPresent() ? List.of() : TermEffect.all(predictor, table, progress);
            call.put(FITTED, layer.with("fitted", columns(fitted, rates, effects), style));
        } else {
            layer.warnOfRenaming(columns(fitted, rates, effectNames()).keySet());
        }

        Optional<FitReportDraft> report = call.wants(Reports.REPORT)
                ? Optional.of(new FitReportDraft(model, request.prediction().slope()))
                : Optional.empty();
        if (fit.design().hasField()
                || (surface.isPresent() && fit.design().areas().isEmpty())) {
            Consumer<FitReportDraft> maps = surface.<Consumer<FitReportDraft>>map(
                            made -> page -> made.addTo(page, table.sites(), progress))
                    .orElseGet(() -> ownSurface(progress));
            report.ifPresent(maps.andThen(page -> page.add(request.painter()
                    .paint(
                            "Fitted mean at the data",
                            "Each feature with its own covariates.",
                            rates.get(Statistic.MEAN),
                            Ramp.LEVEL))));
        } else if (fit.design().areas().isEmpty()) {
            report.ifPresent(page -> page.addPredictions(rates, labels, request.painter()));
        }
        fit.design()
                .areas()
                .ifPresent(
                        areas -> new AreaMaps(call, request, predictor).publish(report, surface.isPresent(), progress));

        call.offer(Ports.MODEL, model::write);
        call.offer(
                SUMMARY,
                () -> Json.write(
                        fit.summary().put("threshold", predictor.threshold(0)).put("warnings", call.warnings())));
        report.ifPresent(page -> page.publish(call, table.sites()));
    }

    /** Whether the fitted means have an exposure in them, so that there are rates beside them. */
    private boolean isOfCounts() {
        return !model.fit().design().offsets().isEmpty() || table.support().isPresent();
    }

    /** Reading the scenario may warn, so that is done even if there will be no report to draw on. */
    private Consumer<FitReportDraft> ownSurface(Progress progress) {
        Scenario scenario = request.prediction().scenario(model.fit().design(), model.frame());
        return page -> page.addSurface(
                new SurfacePredictor(predictor.rough(), scenario, progress),
                model.studyArea(),
                model.boundary(),
                table.sites(),
                progress);
    }

    private Map<String, double[]> columns(Predictions fitted, Predictions rates, List<TermEffect> effects) {
        Map<String, double[]> columns = Layer.columnsOf(fitted);
        if (isOfCounts()) {
            columns.put("rate", rates.get(Statistic.MEAN));
            columns.put("rate_sd", rates.get(Statistic.SD));
            columns.put("rate_exc", rates.get(Statistic.EXCEEDANCE));
        }
        Sample sample = model.fit().sample();
        model.fit().pointwise().ifPresent(pointwise -> {
            columns.put(
                    "cpo",
                    sample.spread(
                            Arrays.stream(pointwise.logCpo()).map(Math::exp).toArray(), table.rows()));
            columns.put("pit", sample.spread(pointwise.pit(), table.rows()));
            columns.put("residual", sample.spread(pointwise.residual(), table.rows()));
        });
        LocalCoefficient.of(model.fit(), request.prediction().slope())
                .filter(local -> local.predictor().fit().design().hasField()
                        && table.support().isEmpty())
                .ifPresent(local -> {
                    Predictions own =
                            local.predictor().fitted(table, call.progress().part(1, 1));
                    LocalCoefficient.PARTS.forEach(part -> columns.put(part.getKey(), own.get(part.getValue())));
                });
        addEffects(effects, columns);
        return columns;
    }

    /** The effects without their values. */
    private List<TermEffect> effectNames() {
        return model.fit().design().bases().stream()
                .filter(basis ->
                        table.has(basis.attributes()) && table.support().isEmpty())
                .flatMap(basis -> basis.effects().stream()
                        .map(effect -> new TermEffect(effect.name(), basis.isSpatial(), new double[0], new double[0])))
                .toList();
    }

    /** The term rw1(age) gives the columns rw1_age_mean and rw1_age_sd. */
    static void addEffects(List<TermEffect> effects, Map<String, double[]> columns) {
        for (TermEffect effect : effects) {
            String name = effect.name().replaceAll("[^\\p{L}\\p{N}]+", "_").replaceAll("_$", "");
            while (columns.keySet().stream().anyMatch((name + "_mean")::equalsIgnoreCase)) {
                name += "_";
            }
            columns.put(name + "_mean", effect.mean());
            columns.put(name + "_sd", effect.sd());
        }
    }
}
