package org.posterra.process.maps;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.geotools.coverage.grid.GridCoverage2D;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Progress;
import org.posterra.core.raster.TileFile;
import org.posterra.layers.Coverages;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.predict.Statistic;
import org.posterra.predict.Surface;
import org.posterra.predict.SurfacePredictor;
import org.posterra.process.inputs.SurfaceRequest;

/** A surface's bands, wherever they are held. */
public final class Rasters {
    private final Map<Statistic, TileFile> files = new EnumMap<>(Statistic.class);
    private final Surface surface;

    /** On disk, only the wanted bands are kept. */
    Rasters(
            SurfacePredictor predictor,
            SurfaceRequest.Plan plan,
            Optional<Geometry> clip,
            List<Statistic> wanted,
            Progress progress) {
        if (plan.folder().isEmpty()) {
            surface = predictor.predict(plan.grid(), clip, progress);
            return;
        }
        try {
            predictor.statistics().stream()
                    .filter(wanted::contains)
                    .forEach(statistic -> files.put(
                            statistic, Coverages.tileFile(plan.folder().get(), plan.grid())));
            surface = predictor.stream(
                    plan.grid(),
                    clip,
                    (statistic, tile, values) -> {
                        TileFile file = files.get(statistic);
                        if (file != null) {
                            file.put(tile, Coverages.marked(values));
                        }
                    },
                    progress);
        } catch (RuntimeException e) {
            files.values().forEach(TileFile::close);
            throw e;
        }
    }

    /** It has no bands if they are on disk. */
    Surface surface() {
        return surface;
    }

    /** It takes over the band, which must not be read afterwards. */
    public GridCoverage2D coverage(Statistic statistic, Frame frame, Style style) {
        TileFile file = files.get(statistic);
        return file == null
                ? Coverages.wrap(surface.band(statistic), surface.grid(), frame, style)
                : Coverages.wrap(file, surface.grid(), frame, style);
    }
}
