package org.posterra.process.maps;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Design;
import org.posterra.model.term.Basis;
import org.posterra.predict.Change;
import org.posterra.predict.Contours;
import org.posterra.predict.Grid;
import org.posterra.predict.LocalCoefficient;
import org.posterra.predict.Predictor;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.Surface;
import org.posterra.predict.SurfacePredictor;
import org.posterra.predict.Tally;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.inputs.SurfaceRequest;
import org.posterra.process.inputs.TileRequest;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.space.Sites;

/** A model predicted on the grid that a call asked for. Making one warns of every cell that is empty or doubtful. */
public final class PredictedSurface {

    private final FittedModel model;
    private final Predictor predictor;
    private final SurfacePredictor surfacePredictor;
    private final Optional<Geometry> clip;
    private final SurfaceRequest.Plan plan;
    private final Optional<TileRequest> tile;
    private final Rasters rasters;
    private final Surface surface;
    private final Optional<SurfaceSeries> series;

    /** Unless it is {@code forRasters}, the series is left out and every band is in the heap. */
    public PredictedSurface(
            FittedModel model, SurfaceRequest request, boolean forRasters, Consumer<String> warn, Progress progress) {
        this.model = model;
        Design design = model.fit().design();
        predictor = request.prediction().predictor(model.fit());
        Scenario scenario = request.prediction().scenario(design, model.frame());
        Optional<Geometry> boundary = request.boundary();
        tile = request.tile();
        plan = request.plan(
                design,
                model.frame(),
                boundary.map(Geometry::getEnvelopeInternal).orElseGet(model::studyArea),
                !forRasters,
                warn);
        Grid grid = plan.grid();
        clip = boundary.or(model::boundary);
        // The series comes first, since the covariances that it finds serve the main map too.
        series = request.prediction()
                .chosen(design, model.frame(), PeriodRequest.USUAL)
                .filter(chosen -> forRasters
                        && chosen.all().size() > 1
                        && design.hasField()
                        && predictor.time().isEmpty())
                .map(chosen -> new SurfaceSeries(
                        chosen,
                        SurfacePredictor.forEach(
                                predictor.ofMeanAlone(),
                                chosen.all().stream()
                                        .map(period -> scenario.at(chosen.periods(), period))
                                        .toList(),
                                progress),
                        grid,
                        clip,
                        progress));
        if (series.isPresent() && !Change.isKnown(predictor)) {
            warn.accept("A family in two parts gives each period's map, but none of the change between them.");
        }
        series.flatMap(made -> Labels.forecasts(made.chosen())).ifPresent(warn);
        List<Statistic> wanted = request.storage().wanted();
        boolean observed = predictor.statistics().contains(Statistic.PRESENCE)
                || (forRasters && wanted.stream().anyMatch(Statistic.OF_OBSERVATION::contains));
        surfacePredictor = new SurfacePredictor(observed ? predictor : predictor.ofMeanAlone(), scenario, progress);
        rasters = new Rasters(surfacePredictor, plan, clip, wanted, progress);
        surface = rasters.surface();

        Tally tally = surface.tally();
        if (tally.totalMissing() == grid.size() && grid.equals(plan.whole())) {
            throw new InputException(
                    "No cell of the surface can be predicted: "
                            + String.join("; ", tally.missing().keySet())
                            + ". Check the CRS and extent of --bbox, --boundary and any rasters, and that the cells are smaller than the study area.");
        }
        if (scenario.layers().isEmpty() && design.bases().stream().noneMatch(Basis::isSpatial)) {
            warn.accept(
                    "The model has no spatial term and no covariate raster, so the surface is flat. Add one to the formula.");
        }
        // Beside choropleths, which keep each area's own values, it must be clear that these are about the rasters.
        surface.assumptions()
                .forEach(assumption ->
                        warn.accept((design.areas().isPresent() ? "For the rasters: " : "") + assumption));
        // The corners of a default grid are always outside the study area; that is worth a warning only if they were
        // asked for.
        boolean asked = request.grid().bbox().isPresent() || boundary.isPresent();
        tally.missing().forEach((reason, count) -> {
            if (!reason.equals(SurfacePredictor.OUTSIDE_BOUNDARY) && (asked || !reason.equals(Basis.OUTSIDE))) {
                warn.accept("No data in " + Words.count(count, "cell") + ": " + reason + ".");
            }
        });
        tally.caveats()
                .forEach((reason, count) ->
                        warn.accept("Take care with " + Words.count(count, "cell") + ": " + reason + "."));
    }

    public Optional<SurfaceSeries> series() {
        return series;
    }

    /** A local coefficient on the same cells. */
    public Rasters rasters(LocalCoefficient local, Progress progress) {
        return new Rasters(
                new SurfacePredictor(local.predictor(), Scenario.NONE, progress),
                plan,
                clip,
                LocalCoefficient.PARTS.stream().map(Map.Entry::getValue).toList(),
                progress);
    }

    public Rasters rasters() {
        return rasters;
    }

    public Grid grid() {
        return surface.grid();
    }

    public float[] band(Statistic statistic) {
        return surface.band(statistic);
    }

    public List<Statistic> statistics() {
        return surfacePredictor.statistics();
    }

    public double threshold() {
        return predictor.threshold(0);
    }

    public Labels labels() {
        return new Labels(predictor, surfacePredictor.hasOffset());
    }

    /** Trims shapes traced from the cells to the boundary itself. */
    public MultiPolygon clip(MultiPolygon shapes) {
        return clip.map(boundary ->
                        Contours.polygonsOf(OverlayNGRobust.overlay(shapes, boundary, OverlayNG.INTERSECTION)))
                .orElse(shapes);
    }

    public void addTo(FitReportDraft report, Sites data, Progress progress) {
        report.addSurface(surfacePredictor, surface.grid().envelope(), clip, data, progress);
        series.ifPresent(made -> report.addSeries(made, surface.grid(), labels()));
    }

    /** The content of {@code surface.json}, given the call's warnings. */
    public JsonObject describe(List<String> warnings) {
        Grid grid = surface.grid();
        Envelope box = model.frame().toMap().envelope(grid.envelope());
        JsonObject held = new JsonObject();
        surface.held().forEach(held::put);
        JsonObject noData = new JsonObject();
        surface.tally().missing().forEach((reason, count) -> noData.put(reason, count.longValue()));
        JsonObject json = new JsonObject()
                .put("quantity", predictor.quantity().label())
                .put("meaning", labels().meaning())
                .put("threshold", threshold())
                .put("crs", model.frame().describe().text("working"))
                .put("bbox", List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()))
                .put("cellSize", grid.cell())
                .put("width", grid.width())
                .put("height", grid.height())
                .put("predictedCells", grid.size() - surface.tally().totalMissing())
                .put("noDataCells", noData)
                .put("held", held)
                .put("assumptions", surface.assumptions())
                .put(
                        "warnings",
                        Stream.concat(model.fit().warnings().stream(), warnings.stream())
                                .distinct()
                                .toList());
        tile.ifPresent(one -> json.put("tile", one.number()).put("tiles", one.count(plan.whole())));
        if (predictor.isJoint()) {
            json.put("joint", true);
        }
        series.ifPresent(made -> json.put("periods", made.chosen().labels()));
        labels().observation().ifPresent(words -> json.put("newObservation", words));
        return json;
    }
}
