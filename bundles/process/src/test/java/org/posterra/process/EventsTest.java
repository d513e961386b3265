package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.posterra.model.Fit;
import org.posterra.numeric.Normal;

/** Bare points, and counts that are sums over areas. */
class EventsTest {
    private static final SimpleFeatureCollection WINDOW = Layers.layer(
            Layers.UTM, List.of(Layers.row(Layers.box(0, 0, 1, 1).difference(Layers.box(0.403, 0.403, 0.596, 0.596)))));
    private static final double WINDOW_AREA = 1e8 - 1930 * 1930;
    private static final GridCoverage2D EAST = Layers.raster("east", (x, y) -> x < Layers.LEFT + 5000 ? 0 : 1);
    private static final GridCoverage2D PEOPLE = Layers.raster("people", (x, y) -> y < Layers.BOTTOM + 5000 ? 10 : 30);

    /** Three times as dense in the east. */
    private static List<Map<String, Object>> events() {
        Random random = new Random(6);
        return Stream.generate(() -> Layers.point(
                        Layers.LEFT + Layers.SIDE * random.nextDouble(),
                        Layers.BOTTOM + Layers.SIDE * random.nextDouble()))
                .filter(place -> place.getX() > Layers.LEFT + 5000 || random.nextInt(3) == 0)
                .limit(300)
                .map(Layers::row)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static double estimate(Map<String, Object> outputs, String name) {
        return Layers.json(outputs.get("summary")).objects("parameters").stream()
                .filter(one -> one.text("name").equals(name))
                .findFirst()
                .orElseThrow()
                .number("q50");
    }

    private static long inside(List<Map<String, Object>> events, Geometry area) {
        return events.stream()
                .filter(row -> area.covers((Geometry) row.get("geometry")))
                .count();
    }

    private static Geometry searched(double left, double right) {
        return Layers.box(left, 0, right, 1)
                .intersection((Geometry) Layers.features(WINDOW).get(0).getDefaultGeometry());
    }

    @Test
    void withNoFieldTheIntensityIsTheCountOverTheExactAreaOrPopulation() {
        double west = inside(events(), searched(0, 0.5));
        double east = inside(events(), searched(0.5, 1));
        Layers.Listener heard = new Layers.Listener();
        Map<String, Object> outputs = Layers.run(
                "Fit",
                heard,
                "data",
                Layers.layer(Layers.UTM, events()),
                "formula",
                "~ east",
                "covariate",
                EAST,
                "boundary",
                WINDOW,
                "method",
                "laplace");
        assertThat(estimate(outputs, Fit.INTERCEPT))
                .isCloseTo(Math.log(west / searched(0, 0.5).getArea()), within(1e-4));
        assertThat(estimate(outputs, "east"))
                .isCloseTo(
                        Math.log(east / searched(0.5, 1).getArea()) - estimate(outputs, Fit.INTERCEPT), within(1e-4));
        assertThat(Layers.json(outputs.get("summary")).object("observations").integer("dropped"))
                .isEqualTo(300 - (int) (west + east))
                .isPositive();
        assertThat(heard.warnings).anyMatch(warning -> warning.contains("outside the --boundary"));
        Map<String, Object> risk = Layers.run(
                "Intensity",
                "data",
                Layers.layer(Layers.UTM, events()),
                "formula",
                "~ 1",
                "population",
                PEOPLE,
                "boundary",
                WINDOW,
                "targets",
                WINDOW,
                "method",
                "laplace",
                "cellSize",
                1000.0);
        assertThat(estimate(risk, Fit.INTERCEPT))
                .isCloseTo(
                        Math.log((west + east) / (10 * 5000 + 30 * 5000 - 19.3 * (9.7 * 10 + 9.6 * 30))), within(1e-4));
        assertThat(Layers.number(Layers.features(risk.get("counts")).get(0), "total"))
                .isCloseTo(west + east, withinPercentage(0.5));
    }

    @Test
    void theMapAddsUpToTheEventsAndAStackDoesNotWreckTheRange() {
        List<Map<String, Object>> events = events();
        IntStream.range(0, 60)
                .forEach(k -> events.add(Layers.row(Layers.point(Layers.LEFT + 7500, Layers.BOTTOM + 2500))));
        Layers.Listener heard = new Layers.Listener();
        Map<String, Object> outputs = Layers.run(
                "Intensity",
                heard,
                "data",
                Layers.layer(Layers.UTM, events),
                "boundary",
                WINDOW,
                "targets",
                WINDOW,
                "cellSize",
                200.0);
        SimpleFeature whole = Layers.features(outputs.get("counts")).get(0);
        double count = inside(events, searched(0, 1));
        assertThat(Layers.number(whole, "total"))
                .isCloseTo(count, withinPercentage(1))
                .isCloseTo(Layers.number(whole, "mean") * WINDOW_AREA, withinPercentage(1e-6));
        assertThat(Layers.number(whole, "total_q975") - Layers.number(whole, "total_q025"))
                .isCloseTo(2 * Normal.Z_975 * Math.sqrt(count), withinPercentage(15));
        assertThat(estimate(outputs, "spde.range")).isGreaterThan(2000);
        assertThat(heard.warnings).anyMatch(warning -> warning.contains("60 events share 1 place"));
        assertThat(outputs).doesNotContainKey("obs_q025");
    }

    @Test
    void aTileOfEventsTakesTheHullAndSaysSo() {
        Layers.Listener heard = new Layers.Listener();
        Map<String, Object> tile = Layers.run(
                "Intensity",
                heard,
                "data",
                Layers.layer(Layers.UTM, events()),
                "formula",
                "~ 1",
                "outputWidth",
                4,
                "outputHeight",
                4,
                "outputBBOX",
                new ReferencedEnvelope(Layers.box(0, 0, 1, 1).getEnvelopeInternal(), Layers.UTM));
        assertThat(Layers.cell(tile.get("mean"), Layers.LEFT + 6000, Layers.BOTTOM + 6000))
                .isBetween(3e-6f, 3.4e-6f);
        assertThat(heard.warnings).anyMatch(warning -> warning.contains("convex hull"));
    }

    /** The counts are those expected from rates of 0.002 in the west and 0.01 in the east. Two areas have some of each. */
    private static SimpleFeatureCollection districts() {
        return Layers.layer(
                Layers.UTM,
                List.of(
                        Layers.row(Layers.box(0, 0, 0.25, 1), "cases", 100L, "residents", 50_000L),
                        Layers.row(Layers.box(0.25, 0, 0.755, 0.5), "cases", 25 + 127L, "residents", 25_250L),
                        Layers.row(Layers.box(0.25, 0.5, 0.755, 1), "cases", 75 + 383L, "residents", 75_750L),
                        Layers.row(Layers.box(0.755, 0, 1, 1), "cases", 490L, "residents", 49_000L)));
    }

    @Test
    void countsInAreasGiveTheRatesWithinThem() {
        Layers.Listener heard = new Layers.Listener();
        Map<String, Object> outputs = Layers.run(
                "Surface",
                heard,
                "data",
                districts(),
                "formula",
                "cases ~ east",
                "family",
                "poisson",
                "method",
                "laplace",
                "support",
                "area",
                "population",
                PEOPLE,
                "covariate",
                EAST,
                "cellSize",
                500.0);
        assertThat(estimate(outputs, Fit.INTERCEPT)).isCloseTo(Math.log(0.002), within(0.002));
        assertThat(estimate(outputs, "east")).isCloseTo(Math.log(5), within(0.002));
        assertThat(Layers.column(Layers.features(outputs.get("fitted")), "mean"))
                .containsExactly(new double[] {100, 152.5, 457.5, 490}, within(1.0));
        assertThat(Layers.cell(outputs.get("mean"), Layers.LEFT + 5250, Layers.BOTTOM + 250))
                .isCloseTo(0.01f, within(1e-4f));
        assertThat(heard.warnings).anyMatch(warning -> warning.contains("comes from the covariates and the prior"));
    }

    @Test
    void anExposureIsSharedOutOverItsArea() {
        Map<String, Object> outputs = Layers.run(
                "Surface",
                "data",
                districts(),
                "response",
                "cases",
                "exposure",
                "residents",
                "support",
                "area",
                "family",
                "poisson",
                "cellSize",
                500.0);
        List<SimpleFeature> fitted = Layers.features(outputs.get("fitted"));
        assertThat(Layers.column(fitted, "mean")).containsExactly(Layers.column(fitted, "cases"), within(15.0));
        assertThat(Layers.cell(outputs.get("mean"), Layers.LEFT + 9000, Layers.BOTTOM + 5000))
                .isCloseTo(0.01f, within(0.003f));
    }

    @Test
    void whatCannotBeSummedIsRefusedByName() {
        SimpleFeatureCollection points = Layers.layer(Layers.UTM, Layers.rows(30));
        Layers.assertRefused(
                () -> Layers.run(
                        "Fit",
                        "data",
                        districts(),
                        "response",
                        "cases",
                        "support",
                        "area",
                        "population",
                        Layers.raster("people", (x, y) -> x < Layers.LEFT + 2500 ? 0 : 1)),
                "nobody",
                "site.1");
        Layers.assertRefused(
                () -> Layers.run(
                        "Fit",
                        "data",
                        districts(),
                        "formula",
                        "cases ~ 1",
                        "support",
                        "area",
                        "method",
                        "mcmc",
                        "family",
                        "poisson"),
                "mcmc cannot fit",
                "inla");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", points, "response", "y", "support", "area"), "counts in polygons");
        Layers.assertRefused(
                () -> Layers.run("Intensity", "data", points, "formula", "~ elev"), "'elev' must be known throughout");
        Layers.assertRefused(() -> Layers.run("Intensity", "data", districts()), "--support area");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", points, "response", "y", "population", PEOPLE), "--exposure");
    }
}
