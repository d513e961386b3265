package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Point;
import org.posterra.core.style.Ramp;
import org.posterra.crs.Datums;
import org.posterra.crs.EpsgCodes;
import org.posterra.layers.Coverages;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;

/** Layers with the slips that operators' files have. */
class OperatorFilesTest {
    private static final CoordinateReferenceSystem DEGREES = Crs.parse("EPSG:4326");

    private final Layers.Listener listener = new Layers.Listener();

    /** 36 sites on a lattice, with z = 2 + 3a and a little noise. */
    private static List<Map<String, Object>> sites(double x, double y, double step) {
        return new ArrayList<>(IntStream.range(0, 36)
                .mapToObj(k -> Layers.row(
                        Layers.point(x + step * (k % 6), y + step * Math.floorDiv(k, 6)),
                        "a",
                        (double) (k % 6),
                        "z",
                        2 + 3 * (k % 6) + 0.01 * Math.sin(k)))
                .toList());
    }

    private Map<String, Object> run(String process, SimpleFeatureCollection data, String formula, Object... more) {
        Object[] usual = {"data", data, "formula", formula, "family", "gaussian"};
        return Layers.run(
                process,
                listener,
                Stream.concat(Arrays.stream(usual), Arrays.stream(more)).toArray());
    }

    private static double estimate(Map<String, Object> outputs, String name) {
        return Layers.json(outputs.get("summary")).objects("parameters").stream()
                .filter(parameter -> parameter.text("name").equals(name))
                .findFirst()
                .orElseThrow()
                .number("mean");
    }

    private void assertWarned(String... words) {
        assertThat(listener.warnings).anySatisfy(warning -> assertThat(warning).contains(words));
    }

    /** Six columns of one degree, whose values count from 0 in the west. */
    private static GridCoverage2D columns(double west, float first) {
        return Coverages.wrap(
                new float[] {first, 1, 2, 3, 4, 5},
                6,
                1,
                new ReferencedEnvelope(west, west + 6, 0, 20, DEGREES),
                new Style("r", Ramp.LEVEL, "r"));
    }

    @Test
    void aSurfaceForAxesThatPointWestAndSouthIsNotTurned() {
        SimpleFeatureCollection data = Layers.layer(Crs.parse("EPSG:2048"), sites(30_000, 3_750_000, 1000));
        Object model = run("Fit", data, "z ~ spde()").get("model");
        GridCoverage2D mean = (GridCoverage2D)
                Layers.run("PredictSurface", "model", model, "cellSize", 100.0).get("mean");
        Frame frame = new Frame(DEGREES, mean.getCoordinateReferenceSystem(), 1, 0, 0);
        Point site = (Point)
                frame.from(Crs.parse("EPSG:2048"), "site", warning -> {}).apply(Layers.point(34_000, 3_751_000));

        assertWarned("EPSG:2048", "point west or south", "EPSG:32734");
        assertThat(Layers.cell(mean, site.getX(), site.getY())).isCloseTo(14, within(0.5f));
    }

    @Test
    void dataOnAnOldDatumAreMappedOnThatDatum() {
        Object mean = run("Surface", Layers.layer(Crs.parse("EPSG:4277"), sites(-2, 53, 0.01)), "z ~ a")
                .get("mean");

        assertThat(EpsgCodes.of(Datums.base(((GridCoverage2D) mean).getCoordinateReferenceSystem())))
                .hasValue(4277);
    }

    @Test
    void aCrsFromAnotherProjectIsQueried() {
        run("Fit", Layers.layer(null, sites(500_000, 2_500_000, 1000)), "z ~ a", "crs", "EPSG:27700");

        assertWarned("EPSG:27700", "outside the area of use", "latitude 72.");
    }

    @Test
    void anUnusableCrsIsNeverTakenForTheDatas() {
        Object model =
                run("Fit", Layers.layer(DEGREES, sites(10, 10, 0.1)), "z ~ a").get("model");
        SimpleFeatureCollection targets = Layers.layer(EpsgCodes.decode(8857), sites(10, 10, 0.1));

        Layers.assertRefused(
                () -> Layers.run("PredictFeatures", "model", model, "targets", targets), "EPSG:8857", "Reproject");
    }

    @ParameterizedTest
    @CsvSource({"-9.5, 350", "350.5, -10", "177.5, 177"})
    void longitudesMayRunTo360(double firstSite, double rasterWest) {
        Map<String, Object> fit =
                run("Fit", Layers.layer(DEGREES, sites(firstSite, 5, 1)), "z ~ r", "covariate", columns(rasterWest, 0));

        assertThat(estimate(fit, "r")).isCloseTo(3, within(0.01));
        assertThat(Layers.json(fit.get("summary")).object("observations").integer("used"))
                .isEqualTo(36);
    }

    @Test
    void codesForMissingAreNamedInAttributesAndRasters() {
        List<Map<String, Object>> rows = sites(10.5, 5, 1);
        rows.get(3).put("z", -9999.0);
        run("Fit", Layers.layer(DEGREES, rows), "z ~ r", "covariate", columns(10, -32768));

        assertWarned("'z' is -9999 in feature site.4", "--na-values=-9999");
        assertWarned("raster for 'r'", "-32768", "no-data");
    }

    @Test
    void straySitesAreNamed() {
        List<Map<String, Object>> rows = sites(36, -1.3, 0.02);
        run("Fit", Layers.layer(DEGREES, rows), "z ~ a");
        assertThat(listener.warnings).isEmpty();

        rows.get(7).put("geometry", Layers.point(36.04, 1.26));
        run("Fit", Layers.layer(DEGREES, rows), "z ~ a");
        assertWarned("feature site.8", "Far from all", "278 km");

        rows.get(2).put("geometry", Layers.point(0, 0));
        Layers.assertRefused(() -> run("Fit", Layers.layer(DEGREES, rows), "z ~ a"), "0, 0", "site.3");
    }

    @Test
    void monthsCountByTheCalendarInAFitAndInItsModelFile() {
        List<Map<String, Object>> rows = sites(10, 10, 0.1);
        for (int k = 0; k < rows.size(); k++) {
            rows.get(k).putAll(Map.of("index", (long) k, "month", 202_001L + 100L * (k / 12) + k % 12));
        }
        SimpleFeatureCollection data = Layers.layer(DEGREES, rows);
        Map<String, Object> byMonth = run("Fit", data, "z ~ ar1(month)");
        SimpleFeatureCollection december =
                Layers.layer(DEGREES, List.of(Layers.row(Layers.point(10, 10), "month", "2020-12")));
        Object predicted = Layers.run("PredictFeatures", "model", byMonth.get("model"), "targets", december)
                .get("predictions");

        assertWarned("'month'", "steps of 1 month from 2020-01");
        assertThat(estimate(byMonth, "ar1(month).rho"))
                .isCloseTo(estimate(run("Fit", data, "z ~ ar1(index)"), "ar1(index).rho"), within(1e-9));
        assertThat(Layers.column(Layers.features(predicted), "mean")[0])
                .isCloseTo(Layers.column(Layers.features(byMonth.get("fitted")), "mean")[11], within(1e-6));
    }

    @Test
    void aTableWithNoCoordinatesFitsWhatNeedsNone() {
        List<Map<String, Object>> rows = sites(0, 0, 1);
        rows.forEach(row -> row.remove("geometry"));
        SimpleFeatureCollection table = Layers.layer(null, rows);
        Map<String, Object> fit = run("Fit", table, "z ~ a");
        Object predicted = Layers.run("PredictFeatures", "model", fit.get("model"), "targets", table)
                .get("predictions");

        assertThat(estimate(fit, "a")).isCloseTo(3, within(0.01));
        assertThat(Layers.column(Layers.features(predicted), "mean")[5]).isCloseTo(17, within(0.02));
        assertThat(Layers.features(fit.get("fitted")).get(0).getDefaultGeometry())
                .isNull();
        Layers.assertRefused(() -> run("Fit", table, "z ~ a + spde()"), "no coordinates");
        Layers.assertRefused(() -> run("Surface", table, "z ~ a"), "no coordinates");
        Layers.assertRefused(() -> Layers.run("PredictSurface", "model", fit.get("model")), "no coordinates");
    }

    @Test
    void anOffsetIsQueriedOnlyIfItIsNoLogarithm() {
        List<Map<String, Object>> rows = sites(10, 10, 0.1);
        for (int k = 0; k < rows.size(); k++) {
            rows.get(k)
                    .putAll(Map.of(
                            "hours", 2.0 + k % 8, "logged", Math.log(2.0 + k % 8), "count", 3L * (2 + k % 8) + k % 3));
        }
        SimpleFeatureCollection data = Layers.layer(DEGREES, rows);
        Layers.run("Fit", listener, "data", data, "formula", "count ~ offset(logged)", "family", "poisson");
        assertThat(listener.warnings).noneMatch(warning -> warning.contains("offset"));

        Layers.run("Fit", listener, "data", data, "formula", "count ~ offset(hours)", "family", "poisson");
        assertWarned("offset(log(hours))");
    }

    @Test
    void simulateWarnsOfACoarseMesh() {
        run(
                "Simulate",
                Layers.layer(DEGREES, sites(10, 10, 0.5)),
                "y ~ spde(nodes=50)",
                "parameter",
                List.of("(Intercept)=0", "spde.range=5000", "spde.sigma=1", "family.sigma=0.1"));

        assertWarned("coarse");
    }
}
