package org.posterra.process.inputs;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/**
 * What a call wants of a surface.
 *
 * @param boundary in the working frame
 */
public record SurfaceRequest(PredictionRequest prediction, GridRequest grid, Optional<Geometry> boundary) {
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
        return new SurfaceRequest(PredictionRequest.of(call), GridRequest.of(call), Boundaries.read(call, frame));
    }

    /** Refuses whatever would stop the surface of a model of this design, so that a call can stop before its fit. */
    public void check(Design design, Frame frame, Envelope studyArea, Consumer<String> warn) {
        prediction.check(design);
        prediction.scenario(design, frame);
        grid(design, frame, studyArea, warn);
    }

    /** With many periods to map, the default cells are larger. */
    public Grid grid(Design design, Frame frame, Envelope studyArea, Consumer<String> warn) {
        int periods = design.hasField()
                ? prediction
                        .chosen(design, frame, PeriodRequest.USUAL)
                        .map(chosen -> chosen.all().size())
                        .orElse(1)
                : 1;
        return grid.choose(frame, studyArea, periods, warn);
    }
}
