package org.posterra.process.maps;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Lazy;
import org.posterra.core.Progress;
import org.posterra.predict.Change;
import org.posterra.predict.Grid;
import org.posterra.predict.Statistic;
import org.posterra.predict.Surface;
import org.posterra.predict.SurfacePredictor;
import org.posterra.process.inputs.PeriodRequest;

/** A field's surfaces at several periods, and the change from the first to the main one. Each is predicted when first asked for. */
public final class SurfaceSeries {
    /** Those that each period has. */
    public static final List<Statistic> STATISTICS = List.of(Statistic.MEAN, Statistic.SD, Statistic.EXCEEDANCE);

    private final PeriodRequest.Chosen chosen;
    private final boolean hasChange;
    private final Lazy<List<Surface>> surfaces;
    private final Lazy<List<float[]>> change;

    /** The predictors are those of the chosen periods, in their order. */
    SurfaceSeries(
            PeriodRequest.Chosen chosen,
            List<SurfacePredictor> predictors,
            Grid grid,
            Optional<Geometry> clip,
            Progress progress) {
        this.chosen = chosen;
        hasChange = chosen.hasChange() && Change.isKnown(predictors.get(0).predictor());
        surfaces = new Lazy<>(() -> predictors.stream()
                .map(one -> one.predict(grid, clip, progress))
                .toList());
        change = new Lazy<>(() -> predictors
                .get(chosen.all().indexOf(chosen.main()))
                .changeSince(predictors.get(0), grid, clip, progress));
    }

    public PeriodRequest.Chosen chosen() {
        return chosen;
    }

    /** Whether there is a change to map. */
    public boolean hasChange() {
        return hasChange;
    }

    public List<float[]> bands(Statistic statistic) {
        return surfaces.get().stream().map(surface -> surface.band(statistic)).toList();
    }

    public float[] band(Change.Part part) {
        return change.get().get(Change.BANDS.indexOf(part));
    }
}
