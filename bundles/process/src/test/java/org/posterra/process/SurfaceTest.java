package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.posterra.process.Layers.BOTTOM;
import static org.posterra.process.Layers.LEFT;
import static org.posterra.process.Layers.UTM;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.posterra.core.json.JsonObject;
import org.posterra.layers.frame.Crs;
import org.posterra.model.family.Link;
import org.posterra.predict.Statistic;

/** One fit with every kind of term, and what can be predicted from it. */
class SurfaceTest {
    private static final String FORMULA = "y ~ elev + road + rw1(age) + spde(nodes=400)";
    private static final Layers.Listener LISTENER = new Layers.Listener();
    private static final GridCoverage2D ELEVATION =
            Layers.raster("elev", (x, y) -> x < LEFT + 1000 ? Double.NaN : Layers.elevation(x));
    private static Map<String, Object> outputs;
    private static Object model;

    @BeforeAll
    static void fit() {
        outputs = Layers.run(
                "Surface",
                LISTENER,
                "data",
                Layers.layer(UTM, Layers.rows(150)),
                "formula",
                FORMULA,
                "trials",
                "n",
                "family",
                "binomial",
                "threshold",
                0.4,
                "cellSize",
                "500",
                "covariate",
                ELEVATION);
        model = outputs.get("model");
    }

    private static Map<String, Object> target(double x, double y, String road, long age) {
        return Layers.row(Layers.point(x, y), "elev", Layers.elevation(x), "road", road, "age", age);
    }

    private static List<SimpleFeature> predict(Layers.Listener listener, SimpleFeatureCollection targets) {
        return Layers.features(
                Layers.run("PredictFeatures", listener, "model", model, "targets", targets, "threshold", 0.4)
                        .get("predictions"));
    }

    @Test
    void cellsEqualPredictionsAtTheirCentres() {
        JsonObject held = Layers.json(outputs.get("surface")).object("held");
        assertThat(held.names()).containsExactly("age", "road");
        List<Map<String, Object>> targets = IntStream.range(0, 144)
                .mapToObj(k -> target(
                        LEFT + 2250 + 500 * (k % 12),
                        BOTTOM + 2250 + 500 * Math.floorDiv(k, 12),
                        held.text("road"),
                        Long.parseLong(held.text("age"))))
                .toList();
        for (SimpleFeature predicted : predict(null, Layers.layer(null, targets))) {
            Point place = (Point) predicted.getDefaultGeometry();
            for (Statistic statistic : Statistic.MAPPED.subList(0, 8)) {
                assertThat((double) Layers.cell(outputs.get(statistic.label()), place.getX(), place.getY()))
                        .isCloseTo(Layers.number(predicted, statistic.label()), within(1e-6));
            }
        }
    }

    @Test
    void heldCovariatesAndNoDataAreReported() {
        assertThat(Layers.cell(outputs.get("mean"), LEFT + 750, BOTTOM + 5250)).isEqualTo(-9999);
        assertThat(Layers.json(outputs.get("surface")).object("noDataCells").number("'elev' is missing or undefined"))
                .isPositive();
        assertThat(LISTENER.warnings).anyMatch(warning -> warning.startsWith("'age' has no raster and is held at 2"));
        assertThat(LISTENER.percents).isSorted().endsWith(100f).hasSizeGreaterThan(5);
    }

    @Test
    void fittedValuesKeepTheRowsAndEqualPredictionsInAnotherCrs() {
        List<SimpleFeature> fitted = Layers.features(outputs.get("fitted"));
        List<SimpleFeature> predicted = predict(null, Layers.reprojected(Layers.rows(150), "EPSG:4326"));
        assertThat(fitted.get(0).getFeatureType().getAttributeDescriptors())
                .extracting(AttributeDescriptor::getLocalName)
                .containsExactly(
                        "y",
                        "n",
                        "elev",
                        "road",
                        "age",
                        "village",
                        "exposure",
                        "geometry",
                        "eta_mean",
                        "eta_sd",
                        "mean",
                        "sd",
                        "q025",
                        "q975",
                        "exceedance",
                        "obs_q025",
                        "obs_q975",
                        "obs_exc",
                        "cpo",
                        "pit",
                        "residual",
                        "rw1_age_mean",
                        "rw1_age_sd",
                        "spde_mean",
                        "spde_sd");
        for (int row = 0; row < 150; row++) {
            assertThat(fitted.get(row).getID()).isEqualTo("site." + (row + 1));
            assertThat(Layers.number(predicted.get(row), "mean"))
                    .isCloseTo(Layers.number(fitted.get(row), "mean"), within(1e-5));
        }
    }

    @Test
    void targetsThatAreRemoteOrCannotBePredictedAreCounted() {
        Layers.Listener listener = new Layers.Listener();
        double x = LEFT + 5000;
        double y = BOTTOM + 5000;
        List<SimpleFeature> predicted = predict(
                listener,
                Layers.layer(
                        UTM,
                        List.of(
                                target(x, y, "c", 25),
                                target(x, y, "c", 60),
                                target(x, y, "z", 25),
                                target(x, y, null, 25),
                                target(x, y + 8000, "c", 25))));
        assertThat(predicted)
                .extracting(feature -> feature.getAttribute("mean") != null)
                .containsExactly(true, true, false, false, true);
        assertThat(Layers.number(predicted.get(1), "eta_mean")).isEqualTo(Layers.number(predicted.get(0), "eta_mean"));
        assertThat(Layers.number(predicted.get(1), "eta_sd"))
                .isGreaterThan(1.2 * Layers.number(predicted.get(0), "eta_sd"));
        assertThat(String.join("\n", listener.warnings))
                .contains(
                        "(feature site.2): 'age' is beyond",
                        "(feature site.3): 'road' has a level not seen",
                        "(feature site.4): 'road' is missing",
                        "(feature site.5): outside");
    }

    @Test
    void targetsInTheWrongUnitsAreCalledOutOrRefused() {
        Layers.Listener listener = new Layers.Listener();
        predict(listener, Layers.layer(null, List.of(target(505, 5005, "a", 22))));
        assertThat(String.join("\n", listener.warnings))
                .contains("None of the targets lies in the study area", "EPSG:32633");
        Layers.assertRefused(
                () -> predict(null, Layers.layer(null, List.of(target(15, 45, "a", 22)))), "look like degrees");
        Layers.assertRefused(
                () -> predict(null, Layers.layer(UTM, List.of(Layers.row(Layers.point(LEFT, BOTTOM))))),
                "no attribute 'elev'",
                "--at");
    }

    @Test
    void aClippedPartEqualsTheWhole() {
        Map<String, Object> part = Layers.run(
                "PredictSurface",
                "model",
                model,
                "cellSize",
                500.0,
                "covariate",
                ELEVATION,
                "boundary",
                Layers.reprojected(
                        List.of(Layers.row(Layers.box(.2, .2, .8, .8).difference(Layers.box(.4, .4, .6, .6)))),
                        "EPSG:3035"));
        assertThat(Layers.cell(part.get("sd"), LEFT + 2250, BOTTOM + 7750))
                .isEqualTo(Layers.cell(outputs.get("sd"), LEFT + 2250, BOTTOM + 7750));
        assertThat(Layers.cell(part.get("sd"), LEFT + 5250, BOTTOM + 5250)).isEqualTo(-9999);
        assertThat(Layers.json(part.get("surface")).number("predictedCells")).isEqualTo(12 * 12 - 4 * 4);
    }

    @Test
    void theLinearPredictorIsTheSpatialEffectPlusAConstantAndGivesTheQuantiles() {
        Function<String, Map<String, Object>> surface = quantity -> Layers.run(
                "PredictSurface",
                "model",
                model,
                "cellSize",
                500.0,
                "quantity",
                quantity,
                "at",
                List.of("road=c", "AGE=21"));
        Map<String, Object> response = surface.apply("response");
        Map<String, Object> linear = surface.apply("linear");
        Map<String, Object> spatial = surface.apply("Spatial");
        DoubleUnaryOperator gap =
                y -> Layers.cell(linear.get("mean"), LEFT + 4250, y) - Layers.cell(spatial.get("mean"), LEFT + 4250, y);
        assertThat(gap.applyAsDouble(BOTTOM + 2250)).isCloseTo(gap.applyAsDouble(BOTTOM + 6250), within(1e-6));
        assertThat(Link.LOGIT.invert(Layers.cell(linear.get("q975"), LEFT + 4250, BOTTOM + 2250)))
                .isCloseTo(Layers.cell(response.get("q975"), LEFT + 4250, BOTTOM + 2250), within(1e-6));
        assertThat(Layers.json(spatial.get("surface")).number("threshold")).isZero();
    }

    static Stream<Object[]> badMaps() {
        return Stream.of(
                new Object[] {"threshold", 20, "write 20% as 0.2"},
                new Object[] {"cellSize", 0.01, "the limit is"},
                new Object[] {"cellSize", -1, "above zero"},
                new Object[] {"cellSize", "wide", "cannot be 'wide'"},
                new Object[] {"cellsize", 10, "Did you mean 'cellSize'"},
                new Object[] {"quantity", "risk", "response, linear, spatial"},
                new Object[] {"at", "road=z", "level not seen"},
                new Object[] {"at", "age=old", "needs a number"},
                new Object[] {"at", "slope=1", "not in the model"},
                new Object[] {
                    "bbox", new ReferencedEnvelope(45.1, 45.2, 15, 15.1, Crs.parse("EPSG:4326")), "easting or longitude"
                });
    }

    @ParameterizedTest
    @MethodSource("badMaps")
    void aBadMapRequestIsExplained(String input, Object value, String message) {
        Layers.assertRefused(() -> Layers.run("PredictSurface", "model", model, input, value), message);
    }

    @Test
    void theMeshOfAFitCanBeSeen() {
        List<SimpleFeature> triangles =
                Layers.features(Layers.run("Mesh", "model", model).get("mesh"));
        assertThat(triangles)
                .hasSize(Layers.json(outputs.get("summary")).object("mesh").integer("triangles"));
        assertThat(triangles).allMatch(triangle -> Layers.number(triangle, "min_angle") > 24.9);
        assertThat(triangles)
                .anyMatch(triangle ->
                        ((Geometry) triangle.getDefaultGeometry()).covers(Layers.point(LEFT + 5000, BOTTOM + 5000)));
    }
}
