package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.style.Ramp;

class ThroughTimeTest {
    private static final double EAST = Layers.LEFT + 8000;
    private static final double WEST = Layers.LEFT + 2000;
    private static final double MIDDLE = Layers.BOTTOM + 5000;
    private static final List<String> MONTHS = List.of("2020-11", "2020-12", "2021-01", "2021-03");
    private static final Layers.Listener HEARD = new Layers.Listener();
    private static Map<String, Object> outputs;

    /** The east rises by 2 a month, and the west falls by as much. There are no rows for February. */
    static SimpleFeatureCollection layer(boolean polygons) {
        Random random = new Random(1);
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int k = 0; k < 16 * MONTHS.size(); k++) {
            Geometry square = Layers.box(
                    k % 4 / 4.0,
                    Math.floorDiv(k % 16, 4) / 4.0,
                    (k % 4 + 1) / 4.0,
                    (Math.floorDiv(k % 16, 4) + 1) / 4.0);
            double east = (square.getCentroid().getX() - Layers.LEFT - 5000) / 3000;
            rows.add(Layers.row(
                    polygons ? square : square.getCentroid(),
                    "month",
                    MONTHS.get(k / 16),
                    "once",
                    2020L,
                    "level",
                    50 + 2 * east * (k < 48 ? Math.floorDiv(k, 16) : 4) + 0.3 * random.nextGaussian()));
        }
        return Layers.layer(Layers.UTM, rows);
    }

    private static Map<String, Object> run(String process, boolean polygons, Object... more) {
        return Layers.run(
                process,
                HEARD,
                Stream.concat(
                                Stream.of(
                                        "data",
                                        layer(polygons),
                                        "response",
                                        "level",
                                        "family",
                                        "gaussian",
                                        "timeAttribute",
                                        "month"),
                                Stream.of(more))
                        .toArray());
    }

    @BeforeAll
    static void fit() {
        outputs = run("Surface", false, "forecast", 1, "cellSize", 500.0);
    }

    private static List<?> frames(String name) {
        return (List<?>) ((GridCoverage2D) outputs.get(name)).getProperty(Ramp.FRAMES_KEY);
    }

    @Test
    void eachPeriodHasARasterOnOneScaleAndTheGapAndTheForecastAreLessSure() {
        List<?> sds = frames("sd_series");

        assertThat(frames("mean_series"))
                .map(frame -> ((GridCoverage2D) frame).getName().toString())
                .containsExactly("20201101", "20201201", "20210101", "20210201", "20210301", "20210401");
        assertThat(frames("mean_series").stream()
                        .map(frame -> ((GridCoverage2D) frame).getProperty(Ramp.SCALE_KEY))
                        .distinct())
                .hasSize(1);
        assertThat(Layers.cell(frames("mean_series").get(4), EAST, MIDDLE))
                .isEqualTo(Layers.cell(outputs.get("mean"), EAST, MIDDLE))
                .isCloseTo(58, within(1.5f));
        assertThat(Layers.cell(sds.get(2), EAST, MIDDLE)).isLessThan(Layers.cell(sds.get(3), EAST, MIDDLE));
        assertThat(Layers.cell(sds.get(3), EAST, MIDDLE)).isLessThan(Layers.cell(sds.get(5), EAST, MIDDLE));
        assertThat(HEARD.warnings)
                .anyMatch(warning -> warning.contains("spde(time=month)"))
                .anyMatch(warning -> warning.contains("after 2021-03 are forecasts"));
        assertThat((String) outputs.get("report"))
                .contains("Through time", "The series", "rose from 2020-11 to 2021-03");
    }

    @Test
    void theChangeHasItsSignAndSize() {
        assertThat(Layers.cell(outputs.get("change"), EAST, MIDDLE)).isCloseTo(8, within(1.5f));
        assertThat(Layers.cell(outputs.get("rise"), EAST, MIDDLE)).isGreaterThan(0.99f);
        assertThat(Layers.cell(outputs.get("rise"), WEST, MIDDLE)).isLessThan(0.01f);
    }

    @Test
    void aStoredModelGivesARegionsMeanAndTotalInEachPeriod() {
        List<SimpleFeature> rows = Layers.features(Layers.run(
                        "PredictFeatures",
                        "model",
                        outputs.get("model"),
                        "period",
                        List.of("2020-11", "2021-03-15"),
                        "targets",
                        Layers.layer(Layers.UTM, List.of(Layers.row(Layers.box(0.7, 0.2, 0.9, 0.8), "name", "east"))))
                .get("predictions"));

        assertThat(rows).map(row -> row.getAttribute("month")).containsExactly("2020-11", "2021-03");
        assertThat(Layers.column(rows, "mean")).containsExactly(new double[] {50, 58}, within(0.7));
        assertThat(Layers.number(rows.get(1), "total"))
                .isCloseTo(12e6 * Layers.number(rows.get(1), "mean"), withinPercentage(1e-6));
    }

    @Test
    void aTileTakesItsTimeFromTheRequest() {
        Object tile = run(
                        "Surface",
                        false,
                        "period",
                        "2020-12-01T00:00:00.000Z",
                        "outputWidth",
                        20,
                        "outputHeight",
                        20,
                        "outputBBOX",
                        new ReferencedEnvelope(Layers.box(0, 0, 1, 1).getEnvelopeInternal(), Layers.UTM))
                .get("mean");

        assertThat(Layers.cell(tile, EAST + 250, MIDDLE + 250))
                .isCloseTo(Layers.cell(frames("mean_series").get(1), EAST + 250, MIDDLE + 250), within(0.01f));
    }

    @Test
    void repeatedPolygonsAreAreasWithARowForEachPeriod() {
        Map<String, Object> areal = run("Fit", true, "forecast", 1);
        List<SimpleFeature> series = Layers.features(areal.get("series"));
        List<SimpleFeature> areas = Layers.features(areal.get("areas"));

        assertThat(series).hasSize(16 * 6);
        assertThat(series.subList(18, 24))
                .map(row -> row.getAttribute("month"))
                .endsWith("2021-02", "2021-03", "2021-04");
        assertThat(Layers.column(series.subList(18, 23), "mean"))
                .containsExactly(new double[] {50, 52.5, 55, 57.5, 60}, within(0.9));
        assertThat(Layers.column(areas.subList(0, 4), "change"))
                .containsExactly(new double[] {-10, -3.3, 3.3, 10}, within(1.2));
    }

    @Test
    void theLastPeriodsOrWholeStationsAreHeldOut() {
        Map<String, Object> forecast = run("CrossValidate", false, "scheme", "forecast", "folds", 2);
        List<SimpleFeature> stations = Layers.features(
                run("CrossValidate", false, "scheme", "stations", "folds", 2).get("predictions"));

        assertThat(Layers.features(forecast.get("predictions")))
                .allSatisfy(row -> assertThat(row.getAttribute("fold"))
                        .isEqualTo(Map.of("2021-01", 1.0, "2021-03", 2.0).get((String) row.getAttribute("month"))));
        assertThat(Layers.json(forecast.get("summary")).object("criteria").number("rmse"))
                .isGreaterThan(1);
        assertThat(Layers.column(stations.subList(0, 16), "fold"))
                .containsExactly(Layers.column(stations.subList(48, 64), "fold"))
                .contains(1, 2);
    }

    @Test
    void whatIsNoTimeIsRefusedWithARemedy() {
        Layers.assertRefused(() -> run("Fit", false, "timeAttribute", "level"), "'level'", "whole number", "date");
        Layers.assertRefused(() -> run("Fit", false, "timeAttribute", "once"), "one period", "Leave the time out");
        Layers.assertRefused(() -> run("Surface", false, "period", "spring"), "'spring'", "a date is needed");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", layer(false), "response", "level", "forecast", 1), "--time-attribute");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", layer(true), "formula", "level ~ leroux(time=month)"),
                "no area has rows at two times");
    }
}
