package org.posterra.geoserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.posterra.geoserver.Calls.cells;
import static org.posterra.geoserver.Calls.crashes;
import static org.posterra.geoserver.Calls.style;
import static org.posterra.geoserver.Calls.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.geotools.api.geometry.Position;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.filter.function.RenderingTransformation;
import org.geotools.geometry.Position2D;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The shipped styles. Each test has a layer of its own, so that it starts with nothing in the cache. */
class TilesIT {
    private static final Logger LOG = Logger.getLogger("org.posterra.tiles");
    private static final ReferencedEnvelope DEGREES =
            new ReferencedEnvelope(8.96, 9.14, 44.98, 45.12, DefaultGeographicCRS.WGS84);

    private final AtomicInteger fits = new AtomicInteger();

    @BeforeEach
    void countFits() {
        LOG.setFilter(entry -> {
            fits.addAndGet(entry.getMessage().endsWith("FittedModel") ? 1 : 0);
            return false;
        });
    }

    @Test
    void fourTilesAskedForAtOnceEqualOneLargeTileFromOneFit() throws Exception {
        ReferencedEnvelope whole = DEGREES.transform(CRS.decode("EPSG:3857"), true);
        RenderingTransformation style = style("mean");
        CyclicBarrier together = new CyclicBarrier(4);
        List<Callable<float[]>> requests = new ArrayList<>();
        for (int quarter = 0; quarter < 4; quarter++) {
            double left = whole.getMinX() + quarter % 2 * whole.getWidth() / 2;
            double top = whole.getMaxY() - quarter / 2 * whole.getHeight() / 2;
            ReferencedEnvelope box = new ReferencedEnvelope(
                    left,
                    left + whole.getWidth() / 2,
                    top - whole.getHeight() / 2,
                    top,
                    whole.getCoordinateReferenceSystem());
            // Each request reads the layer afresh, with new feature ids.
            SimpleFeatureCollection layer = crashes(1);
            requests.add(() -> {
                together.await();
                return cells(tile(style, layer, box, 128, 128));
            });
        }
        ExecutorService clients = Executors.newFixedThreadPool(4);
        List<Future<float[]>> quarters = clients.invokeAll(requests);
        clients.shutdown();
        float[] joined = new float[256 * 256];
        for (int cell = 0; cell < joined.length; cell++) {
            int row = cell / 256;
            int column = cell % 256;
            joined[cell] = quarters.get(row / 128 * 2 + column / 128).get()[row % 128 * 128 + column % 128];
        }
        float[] large = cells(tile(style, crashes(1), whole, 256, 256));

        assertThat(joined).containsExactly(large, within(1e-7f));
        assertThat(fits).hasValue(1);
        assertThat(large[0]).isEqualTo(-9999);
        assertThat(large[128 * 256 + 70]).isBetween(0.05f, 0.35f);
        assertThat(large[128 * 256 + 186]).isBetween(0.65f, 0.95f);
    }

    @Test
    void stylesShareAFitUntilTheDataOrTheModelChange() throws Exception {
        SimpleFeatureCollection layer = crashes(2);
        float[] mean = cells(tile(style("mean"), layer, DEGREES, 18, 14));
        float[] exceedance = cells(tile(style("exceedance"), layer, DEGREES, 18, 14));
        assertThat(fits).hasValue(1);
        assertThat(exceedance[7 * 18 + 5]).isBetween(0f, 0.01f);
        assertThat(exceedance[7 * 18 + 12]).isBetween(0.99f, 1f);

        DataUtilities.first(layer).setAttribute("injuries", 0);
        assertThat(cells(tile(style("mean"), layer, DEGREES, 18, 14))).isNotEqualTo(mean);
        assertThat(fits).hasValue(2);
        tile(style("mean", "prior", "spde.sigma=pc(0.5,0.05)"), layer, DEGREES, 18, 14);
        assertThat(fits).hasValue(3);
    }

    @Test
    void aTileHasTheValuesOfTheProcessOwnRaster() throws Exception {
        String formula = "injuries ~ age + iid(ward) + spde(nodes=200)";
        GridCoverage2D raster = (GridCoverage2D) Calls.execute(
                        "Surface",
                        Map.of("data", crashes(3), "formula", formula, "trials", "crashes", "cellSize", 400.0))
                .get("sd");
        GridCoverage2D tile = tile(
                style("mean", "formula", formula, "trials", "crashes", "outputBand", "sd"),
                crashes(3),
                ReferencedEnvelope.reference(raster.getEnvelope()),
                raster.getRenderedImage().getWidth(),
                raster.getRenderedImage().getHeight());

        assertThat(cells(tile)).contains(-9999f).containsExactly(cells(raster), within(1e-6f));
    }

    @Test
    void aTileOfSurvivalIsForTheTimeGiven() throws Exception {
        String formula = "Interval(age, age) ~ injuries";
        Object raster = Calls.execute(
                        "Surface",
                        Map.of(
                                "data",
                                crashes(7),
                                "formula",
                                formula,
                                "family",
                                "weibull-ph",
                                "time",
                                40.0,
                                "cellSize",
                                2000.0))
                .get("mean");
        float[] tile = cells(tile(
                style("mean", "formula", formula, "family", "weibull-ph", "time", "40"), crashes(7), DEGREES, 1, 1));

        assertThat(tile[0]).isBetween(0.3f, 0.7f).isCloseTo(cells(raster)[0], within(1e-6f));
    }

    @Test
    void aKrigedTileHasTheValuesOfTheProcessOwnRaster() throws Exception {
        GridCoverage2D raster = (GridCoverage2D) Calls.execute(
                        "IndicatorKriging",
                        Map.of(
                                "data",
                                crashes(8),
                                "attribute",
                                "injuries",
                                "threshold",
                                2.0,
                                "neighbours",
                                12,
                                "cellSize",
                                500.0))
                .get("mean");
        float[] whole = cells(raster);
        float[] tile = cells(tile(
                style("kriging", "neighbours", "12"),
                crashes(8),
                ReferencedEnvelope.reference(raster.getEnvelope()),
                raster.getRenderedImage().getWidth(),
                raster.getRenderedImage().getHeight()));
        int[] drawn =
                IntStream.range(0, tile.length).filter(cell -> tile[cell] >= 0).toArray();

        assertThat(drawn).hasSizeGreaterThan(tile.length * 3 / 4);
        Arrays.stream(drawn).forEach(cell -> assertThat(tile[cell]).isCloseTo(whole[cell], within(1e-6f)));
        assertThatThrownBy(() -> tile(style("kriging", "outputBand", "mean_2"), crashes(8), DEGREES, 8, 8))
                .hasMessageContaining("threshold that was not given");
    }

    @Test
    void aMapWithLatitudeFirstShowsTheSamePlaces() throws Exception {
        CoordinateReferenceSystem latitudeFirst = CRS.decode("urn:ogc:def:crs:EPSG::4326");
        GridCoverage2D usual = tile(style("mean"), crashes(4), DEGREES, 36, 20);
        GridCoverage2D turned = tile(
                style("mean"), crashes(4), new ReferencedEnvelope(44.98, 45.12, 8.96, 9.14, latitudeFirst), 36, 20);

        assertThat(turned.evaluate((Position) new Position2D(latitudeFirst, 45.031, 9.082), new float[1]))
                .containsExactly(usual.evaluate((Position) new Position2D(9.082, 45.031), new float[1]), within(1e-6f))
                .doesNotContain(-9999f);
    }

    @Test
    void theRestOfTheWorldIsEmpty() throws Exception {
        ReferencedEnvelope west = new ReferencedEnvelope(-180, 8, -90, 90, DefaultGeographicCRS.WGS84);
        // The series of UTM zone 32 puts a place in this box among the data.
        ReferencedEnvelope ghost = new ReferencedEnvelope(167, 168, 64.1, 64.3, DefaultGeographicCRS.WGS84);

        assertThat(cells(tile(style("mean"), crashes(5), west, 200, 200))).containsOnly(-9999f);
        assertThat(cells(tile(style("mean"), crashes(5), ghost, 200, 100))).containsOnly(-9999f);
    }

    @Test
    void aWrongStyleSaysWhatToChange() {
        assertThatThrownBy(() -> tile(style("mean", "outputBand", "median"), crashes(6), DEGREES, 8, 8))
                .hasMessageContainingAll("median", "q025");
        assertThatThrownBy(() -> tile(style("mean"), crashes(6), DEGREES, 9000, 9000))
                .hasMessageContaining("25000000");
        assertThatThrownBy(() -> Calls.execute("Surface", Map.of("data", crashes(6), "outputWidth", 8)))
                .hasMessageContaining("wms_bbox");
        assertThat(fits).hasValue(0);
    }
}
