package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.posterra.core.OutputChoice;
import org.posterra.core.raster.ScratchFolder;
import org.posterra.core.raster.TileFile;
import org.posterra.core.style.Values;

/** Surfaces that wait on disk, and tiles, against those made whole in the heap. */
class StreamingTest {
    private static Object model;

    @TempDir
    Path folder;

    private class OnDisk extends Layers.Listener implements ScratchFolder, OutputChoice {
        @Override
        public Path scratchFolder() {
            return folder;
        }

        @Override
        public boolean wants(String output) {
            return List.of("mean", "sd").contains(output);
        }
    }

    @BeforeAll
    static void fit() {
        model = Layers.run(
                        "Fit",
                        "data",
                        Layers.layer(Layers.UTM, Layers.rows(80)),
                        "formula",
                        "y ~ elev + spde(nodes=200)",
                        "trials",
                        "n",
                        "family",
                        "binomial")
                .get("model");
    }

    /** The boundary keeps the work small, and leaves most tiles blank. */
    private static Map<String, Object> map(Layers.Listener listener, double cell, Object... more) {
        Object[] usual = {
            "model",
            model,
            "cellSize",
            cell,
            "covariate",
            Layers.raster("elev", (x, y) -> Layers.elevation(x)),
            "boundary",
            Layers.layer(Layers.UTM, List.of(Layers.row(Layers.box(0.7, 0.05, 0.99, 0.15)))),
            "bbox",
            new ReferencedEnvelope(Layers.box(0, 0.1, 0.9, 1).getEnvelopeInternal(), Layers.UTM)
        };
        return Layers.run(
                "PredictSurface",
                listener,
                Stream.concat(Stream.of(usual), Stream.of(more)).toArray());
    }

    private static float[] cells(Object coverage, int left, int top, int side) {
        return ((GridCoverage2D) coverage)
                .getRenderedImage()
                .getData(new Rectangle(left, top, side, side))
                .getSamples(left, top, side, side, 0, (float[]) null);
    }

    @Test
    void aSurfaceOnDiskHasTheCellsOfItsTilesInTheHeap() {
        Map<String, Object> whole = map(new OnDisk(), 4);
        Map<String, Object> corner = map(new OnDisk(), 4, "tile", 8, "tileSize", 800);

        assertThat(whole).containsOnlyKeys("mean", "sd", "surface");
        assertThat(((GridCoverage2D) whole.get("mean")).getProperty(TileFile.KEY))
                .isInstanceOf(TileFile.class);
        for (String name : List.of("mean", "sd")) {
            assertThat(cells(whole.get(name), 1600, 1600, 650)).isEqualTo(cells(corner.get(name), 0, 0, 650));
        }
        assertThat(cells(whole.get("mean"), 100, 100, 50)).containsOnly(-9999);
        assertThat(Layers.json(corner.get("surface")).integer("tiles")).isEqualTo(9);
        assertThat(Layers.json(whole.get("surface")).integer("predictedCells"))
                .isEqualTo(500 * 125)
                .isEqualTo(Layers.json(corner.get("surface")).integer("predictedCells"));
        assertThat(Values.thinned(((GridCoverage2D) whole.get("sd")).getRenderedImage())
                        .present()
                        .min())
                .isEqualTo(Values.of(((GridCoverage2D) corner.get("sd")).getRenderedImage())
                        .present()
                        .min());
    }

    @Test
    void aCancelledSurfaceLeavesNothing() {
        OnDisk listener = new OnDisk() {
            @Override
            public boolean isCanceled() {
                return percents.size() > 20;
            }
        };
        assertThatThrownBy(() -> map(listener, 4)).hasCauseInstanceOf(CancellationException.class);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void whatCannotBeHeldIsRefusedBeforeTheWork() {
        OnDisk full = new OnDisk() {
            @Override
            public Path scratchFolder() {
                return folder.resolve("absent, so with no room");
            }
        };
        Layers.assertRefused(() -> map(full, 0.1), "90000 by 90000 cells", "GiB of disk", "--only");
        Layers.assertRefused(() -> map(null, 0.1), "the limit is");
        Layers.assertRefused(() -> map(new OnDisk(), 0.1, "joint", true), "all at once");
        Layers.assertRefused(() -> map(null, 4, "tile", 4), "the tiles 0 to 3");
        Layers.assertRefused(() -> map(null, 4, "tile", 0, "joint", true), "whole grid");
    }

    @Test
    void aTileOfAVastGridMayBeEmpty() {
        assertThat(cells(map(null, 0.01, "tile", 5, "tileSize", 16).get("mean"), 0, 0, 16))
                .containsOnly(-9999);
    }
}
