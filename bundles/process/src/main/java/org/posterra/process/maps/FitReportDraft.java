package org.posterra.process.maps;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;
import org.posterra.layers.Style;
import org.posterra.model.Plot;
import org.posterra.model.term.Basis;
import org.posterra.predict.Change;
import org.posterra.predict.Grid;
import org.posterra.predict.LocalCoefficient;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.Surface;
import org.posterra.predict.SurfacePredictor;
import org.posterra.predict.SurvivalCurves;
import org.posterra.process.call.Call;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.outputs.Reports;
import org.posterra.report.FitReport;
import org.posterra.report.MapFigure;
import org.posterra.space.Sites;

/** Gathers the maps that go into the report of a fit. */
public final class FitReportDraft {

    private static final int MAP_CELLS_ACROSS = 300;
    private static final int MOST_SMALL_MAPS = 16;
    private static final int KRIGED_CELLS_ACROSS = 120;

    private final FittedModel model;
    private final Optional<String> slope;
    private final List<MapFigure> maps = new ArrayList<>();
    private final List<MapFigure> periods = new ArrayList<>();
    private final List<Plot> series = new ArrayList<>();
    private final List<String> assumptions = new ArrayList<>();

    /** The slope names the local coefficient to map, if not the first. */
    public FitReportDraft(FittedModel model, Optional<String> slope) {
        this.slope = slope;
        this.model = model;
    }

    /** Adds maps of a surface, predicted afresh at the resolution of a page. */
    public void addSurface(
            SurfacePredictor predictor, Envelope extent, Optional<Geometry> clip, Sites data, Progress progress) {
        // Kriging a cell takes far longer than reading it off a mesh.
        boolean kriged = model.fit().design().isKriged();
        double cell = extent.maxExtent() / (kriged ? KRIGED_CELLS_ACROSS : MAP_CELLS_ACROSS);
        Grid grid = new Grid(
                extent.getMinX(), extent.getMaxY(), cell, (int) Math.max(1, Math.ceil(extent.getWidth() / cell)), (int)
                        Math.max(1, Math.ceil(extent.getHeight() / cell)));
        Surface surface = predictor.predict(grid, clip, progress.part(0, 0.5));
        Labels labels = new Labels(predictor.predictor(), predictor.hasOffset());
        assumptions.addAll(surface.assumptions());
        for (Statistic statistic : shown(predictor.statistics())) {
            MapFigure map = new MapFigure(labels.title(statistic), caption(statistic), extent)
                    .raster(grid, surface.band(statistic), labels.ramp(statistic));
            maps.add(statistic == Statistic.SD ? map.dots(data) : map);
        }
        LocalCoefficient.of(predictor.predictor().fit(), slope).ifPresent(local -> {
            Surface own = new SurfacePredictor(local.predictor(), Scenario.NONE, progress)
                    .predict(grid, clip, progress.part(0.5, 0.5));
            for (Map.Entry<String, Statistic> part : LocalCoefficient.PARTS) {
                Style style = Labels.style(local, part);
                maps.add(
                        new MapFigure(style.title(), "", extent).raster(grid, own.band(part.getValue()), style.ramp()));
            }
        });
        List<Basis> bases = model.fit().design().bases();
        // With nothing else in the model, the spatial effect is the first map again.
        boolean spatial = bases.stream().anyMatch(Basis::isSpatial)
                && bases.stream().anyMatch(basis -> !basis.attributes().isEmpty());
        if (spatial && predictor.predictor().quantity() != Quantity.SPATIAL) {
            Predictor effect = new Predictor(predictor.predictor().fit(), Quantity.SPATIAL, OptionalDouble.empty());
            Surface field =
                    new SurfacePredictor(effect, Scenario.NONE, progress).predict(grid, clip, progress.part(0.5, 1));
            String title = new Labels(effect).title(Statistic.MEAN);
            maps.add(new MapFigure(title, "What location adds beyond the covariates. Zero is the average.", extent)
                    .raster(grid, field.band(Statistic.MEAN), Ramp.EFFECT));
        }
    }

    /** Adds a small map of each period, the change, and the series. */
    void addSeries(SurfaceSeries made, Grid grid, Labels labels) {
        List<float[]> means = made.bands(Statistic.MEAN);
        addPeriods(
                made.chosen(),
                means.stream()
                        .map(band -> new Values(band.length, cell -> band[cell]))
                        .toList(),
                labels,
                (k, scale) -> new MapFigure(made.chosen().labels().get(k), "", grid.envelope())
                        .raster(grid, means.get(k), scale));
        for (Change.Part part :
                made.hasChange() ? List.of(Change.Part.CHANGE, Change.Part.RISE) : List.<Change.Part>of()) {
            Style style = labels.style(part, made.chosen().span());
            maps.add(new MapFigure(style.title(), "", grid.envelope()).raster(grid, made.band(part), style.ramp()));
        }
    }

    /** From each chosen period's means, and a way to draw one of them. */
    public void addPeriods(
            PeriodRequest.Chosen chosen,
            List<Values> means,
            Labels labels,
            BiFunction<Integer, ColourScale, MapFigure> draw) {
        ColourScale scale = ColourScale.fit(labels.ramp(Statistic.MEAN), means);
        int shown = Math.min(means.size(), MOST_SMALL_MAPS);
        IntStream.range(0, shown).forEach(k -> periods.add(draw.apply(k * (means.size() - 1) / (shown - 1), scale)));
        double[] x =
                chosen.all().stream().mapToDouble(chosen.periods()::position).toArray();
        List<double[]> present =
                means.stream().map(values -> values.present().toArray()).toList();
        DoubleFunction<double[]> percentile = percent -> present.stream()
                .mapToDouble(values -> StatUtils.percentile(values, percent))
                .toArray();
        series.add(new Plot(
                "The series",
                labels.title(Statistic.MEAN),
                "The line is the median place. Eight in ten places lie within the band, which is their spread and not an uncertainty.",
                chosen.periods().attribute(),
                "",
                List.of(
                        Plot.Series.band(x, percentile.apply(10), percentile.apply(90)),
                        new Plot.Series(Plot.Mark.LINE, x, percentile.apply(50)))));
    }

    /** Adds maps of predictions for features. */
    public void addPredictions(Predictions predictions, Labels labels, Painter painter) {
        for (Statistic statistic : shown(predictions.statistics())) {
            maps.add(painter.paint(
                    labels.title(statistic), caption(statistic), predictions.get(statistic), labels.ramp(statistic)));
        }
    }

    public void add(MapFigure map) {
        maps.add(map);
    }

    /** Says what the maps hold fixed. */
    public void assume(List<String> sentences) {
        assumptions.addAll(sentences);
    }

    private static List<Statistic> shown(List<Statistic> known) {
        return Stream.of(Statistic.MEAN, Statistic.SD, Statistic.EXCEEDANCE, Statistic.PRESENCE)
                .filter(known::contains)
                .toList();
    }

    private static String caption(Statistic statistic) {
        return switch (statistic) {
            case SD ->
                "How unsure the estimate is. This is the uncertainty of the mean, not the scatter of a new observation.";
            case EXCEEDANCE -> "Red is surely above, blue surely below, and white undecided.";
            default -> "The best estimate at each place.";
        };
    }

    public void publish(Call call, Sites data) {
        model.fit().design().mesh().ifPresent(mesh -> {
            Envelope extent =
                    mesh.isInner(mesh.triangles() - 1) ? new Envelope(model.studyArea()) : mesh.innerEnvelope();
            extent.expandBy(extent.maxExtent() / 12);
            String caption = Words.count(mesh.nodes().size(), "node") + ", finest near the data (dots)."
                    + (mesh.isInner(mesh.triangles() - 1) ? "" : " The grey outer ring is outside the study area.");
            maps.add(new MapFigure("The mesh on which the field is computed", caption, extent)
                    .mesh(mesh)
                    .dots(data));
        });
        List<Plot> plots = Stream.concat(
                        model.fit().baseline().stream()
                                .map(baseline -> SurvivalCurves.typical(model.fit(), call.progress())),
                        Stream.concat(series.stream(), model.fit().plots().stream()))
                .toList();
        call.put(
                Reports.REPORT,
                FitReport.html(
                        model.fit(),
                        Labels.subject(model.fit()),
                        maps,
                        periods,
                        plots,
                        assumptions,
                        call.catalogue(),
                        Reports.circumstances(call, model.frame())));
    }
}
