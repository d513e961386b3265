package org.posterra.process;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Design;
import org.posterra.model.term.Basis;
import org.posterra.predict.Contours;
import org.posterra.predict.Grid;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.Surface;
import org.posterra.predict.SurfacePredictor;
import org.posterra.predict.Tally;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.space.Sites;

/** The steps that every process which predicts a surface shares. */
final class Mapping {
    static final Port<Double> CELL_SIZE = Port.optional("cellSize", Double.class, "The side of a cell.")
            .unit("metres")
            .defaultText("a round number that gives 400 to 800 cells on the longer side");
    static final Port<ReferencedEnvelope> BBOX = Port.optional(
                    "bbox",
                    ReferencedEnvelope.class,
                    "The extent of the surface, in the data's CRS unless it names another.")
            .defaultText("the study area");
    static final Port<String> QUANTITY = Port.optional(
                    "quantity",
                    String.class,
                    "What to map: the mean response, the linear predictor, or the spatial effect alone.")
            .options(Arrays.stream(Quantity.values()).map(Quantity::label).toList())
            .defaultingTo(Quantity.RESPONSE.label());
    static final List<Port<?>> INPUTS = List.of(
            Ports.THRESHOLD,
            Ports.TIME,
            CELL_SIZE,
            BBOX,
            Ports.BOUNDARY,
            QUANTITY,
            Ports.COVARIATE,
            Ports.COVARIATE_NAME,
            Ports.AT);

    static final Port<String> DESCRIPTION = Port.required(
                    "surface",
                    String.class,
                    "What the surface shows: its grid, threshold, held covariates and no-data counts.")
            .file("json", Ports.JSON);

    private final Call call;
    private final FittedModel model;
    private final Predictor predictor;
    private final SurfacePredictor surfacePredictor;
    private final Optional<Geometry> clip;
    private final Surface surface;

    Mapping(Call call, FittedModel model, Progress progress) {
        this.call = call;
        this.model = model;
        Design design = model.fit().design();
        predictor = new Predictor(model.fit(), quantity(call), call.number(Ports.THRESHOLD), call.positive(Ports.TIME));
        Scenario scenario = Scenarios.read(call, design, model.frame());
        Optional<Geometry> boundary = Boundaries.read(call, model.frame());
        Grid grid = Grids.choose(
                call, model.frame(), boundary.map(Geometry::getEnvelopeInternal).orElseGet(model::studyArea));
        clip = boundary.or(model::boundary);
        surfacePredictor = new SurfacePredictor(predictor, scenario, progress);
        surface = surfacePredictor.predict(grid, clip, progress);

        Tally tally = surface.tally();
        if (tally.totalMissing() == grid.cells()) {
            throw new InputException(
                    "No cell of the surface can be predicted: "
                            + String.join("; ", tally.missing().keySet())
                            + ". Check the CRS and extent of --bbox, --boundary and any rasters, and that the cells are smaller than the study area.");
        }
        if (scenario.layers().isEmpty() && design.bases().stream().noneMatch(Basis::isSpatial)) {
            call.warn(
                    "The model has no spatial term and no covariate raster, so the surface is flat. Add spde() to the formula.");
        }
        // Beside choropleths, which keep each area's own values, it must be clear that these are about the rasters.
        surface.assumptions()
                .forEach(assumption -> call.warn((design.areas().isPresent() ? "For the rasters: " : "") + assumption));
        // The corners of a default grid are always outside the study area; that is worth a warning only if they were
        // asked for.
        boolean asked = call.find(BBOX).isPresent() || boundary.isPresent();
        tally.missing().forEach((reason, count) -> {
            if (!reason.equals(SurfacePredictor.OUTSIDE_BOUNDARY) && (asked || !reason.equals(Basis.OUTSIDE))) {
                call.warn("No data in " + Words.count(count, "cell") + ": " + reason + ".");
            }
        });
        tally.caveats()
                .forEach((reason, count) ->
                        call.warn("Take care with " + Words.count(count, "cell") + ": " + reason + "."));
    }

    static Quantity quantity(Call call) {
        return Quantity.valueOf(call.get(QUANTITY).toUpperCase(Locale.ROOT));
    }

    Surface surface() {
        return surface;
    }

    List<Statistic> statistics() {
        return surfacePredictor.statistics();
    }

    double threshold() {
        return predictor.threshold(0);
    }

    Labels labels() {
        return new Labels(predictor, surfacePredictor.hasOffset());
    }

    /** Trims shapes traced from the cells to the boundary itself. */
    MultiPolygon clip(MultiPolygon shapes) {
        return clip.map(boundary ->
                        Contours.polygonsOf(OverlayNGRobust.overlay(shapes, boundary, OverlayNG.INTERSECTION)))
                .orElse(shapes);
    }

    void addTo(Reports report, Sites data, Progress progress) {
        report.addSurface(surfacePredictor, surface.grid().envelope(), clip, data, progress);
    }

    /** Gives the call the output {@link #DESCRIPTION}. */
    void describe() {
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
                .put("predictedCells", grid.cells() - surface.tally().totalMissing())
                .put("noDataCells", noData)
                .put("held", held)
                .put("assumptions", surface.assumptions())
                .put(
                        "warnings",
                        Stream.concat(model.fit().warnings().stream(), call.warnings().stream())
                                .distinct()
                                .toList());
        labels().observation().ifPresent(words -> json.put("newObservation", words));
        call.put(DESCRIPTION, Json.write(json));
    }
}
