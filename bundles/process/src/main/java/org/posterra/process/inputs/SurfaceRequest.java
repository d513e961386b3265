package org.posterra.process.inputs;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/**
 * What a call wants of a surface.
 *
 * @param boundary in the working frame
 */
public record SurfaceRequest(
        PredictionRequest prediction,
        GridRequest grid,
        Optional<Geometry> boundary,
        Optional<TileRequest> tile,
        Storage storage) {
    public static final List<Port<?>> INPUTS = List.of(
            Ports.THRESHOLD,
            PredictionRequest.JOINT,
            Ports.TIME,
            GridRequest.CELL_SIZE,
            GridRequest.BBOX,
            Ports.BOUNDARY,
            PredictionRequest.QUANTITY,
            Ports.COVARIATE,
            Ports.COVARIATE_NAME,
            Ports.AT,
            PeriodRequest.PERIOD,
            PeriodRequest.FORECAST);

    public static SurfaceRequest of(Call call, Frame frame) {
        return of(call, PredictionRequest.of(call), Boundaries.read(call, frame));
    }

    public static SurfaceRequest of(Call call, PredictionRequest prediction, Optional<Geometry> boundary) {
        return new SurfaceRequest(prediction, GridRequest.of(call), boundary, TileRequest.of(call), Storage.of(call));
    }

    /**
     * The cells to predict.
     *
     * @param whole the grid of which they may be one tile
     * @param folder where they wait, if not in the heap
     */
    public record Plan(Grid grid, Grid whole, Optional<Path> folder) {}

    /** Refuses whatever would stop the surface of a model of this design, so that a call can stop before its fit. */
    public void check(Design design, Frame frame, Envelope studyArea, Consumer<String> warn) {
        prediction.check(design);
        prediction.scenario(design, frame);
        plan(design, frame, studyArea, false, warn);
    }

    /** With many periods to map, the default cells are larger. A series and joint exceedance need all their cells in the heap, as does a caller that says so. */
    public Plan plan(Design design, Frame frame, Envelope studyArea, boolean inHeap, Consumer<String> warn) {
        int periods = design.hasField()
                ? prediction
                        .chosen(design, frame, PeriodRequest.USUAL)
                        .map(chosen -> chosen.all().size())
                        .orElse(1)
                : 1;
        Grid whole = grid.choose(frame, studyArea, periods, warn);
        Grid own = tile.map(one -> one.of(whole)).orElse(whole);
        if (own.size() > storage.mostCells()) {
            throw new InputException("The tile passes the limit of " + Words.number(storage.mostCells())
                    + " cells. Make --tile-size smaller.");
        }
        if (inHeap || periods > 1 || prediction.joint().isPresent()) {
            Storage.requireHeap(own, periods);
            return new Plan(own, whole, Optional.empty());
        }
        double area = Stream.concat(boundary.stream(), design.continuous().map(ContinuousBasis::studyArea).stream())
                .mapToDouble(Geometry::getArea)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        return new Plan(
                own,
                whole,
                storage.folderFor(own, Math.min(1, area / own.envelope().getArea()), warn));
    }
}
