package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.layers.frame.Crs;
import org.posterra.numeric.Variates;
import org.posterra.space.Globe;

/** Direction, barriers, local coefficients and the globe, as an operator calls for them. */
class ShapesTest {
    private static final CoordinateReferenceSystem DEGREES = Crs.parse("EPSG:4326");
    private static final double MIDDLE_X = Layers.LEFT + 5000;
    private static final double MIDDLE_Y = Layers.BOTTOM + 5000;

    /** Ridges that run along a bearing. */
    private static SimpleFeatureCollection ridges(int count, double bearing) {
        Random random = new Random(3);
        double east = Math.sin(Math.toRadians(bearing));
        double north = Math.cos(Math.toRadians(bearing));
        return Layers.layer(
                Layers.UTM,
                IntStream.range(0, count)
                        .mapToObj(k -> {
                            double along = random.nextDouble(-5000, 5000);
                            double across = random.nextDouble(-5000, 5000);
                            return Layers.row(
                                    Layers.point(
                                            MIDDLE_X + east * along + north * across,
                                            MIDDLE_Y + north * along - east * across),
                                    "v",
                                    Math.sin(across / 1100)
                                            + Math.cos(across / 1900 + 1) * Math.sin(along / 4500)
                                            + 0.25 * random.nextGaussian());
                        })
                        .toList());
    }

    private static double parameter(Map<String, Object> outputs, String name, String what) {
        return Layers.json(outputs.get("summary")).objects("parameters").stream()
                .filter(one -> one.text("name").equals(name))
                .findFirst()
                .orElseThrow()
                .number(what);
    }

    private static double[] fitted(Map<String, Object> outputs, String column) {
        return Layers.column(Layers.features(outputs.get("fitted")), column);
    }

    @Test
    void turningTheDataTurnsTheAngleAndNothingElse() {
        List<Map<String, Object>> fits = DoubleStream.of(20, 135)
                .mapToObj(bearing -> Layers.run(
                        "Fit",
                        "data",
                        ridges(40, bearing),
                        "formula",
                        "v ~ spde(anisotropic=true)",
                        "family",
                        "gaussian",
                        "method",
                        "laplace"))
                .toList();
        assertThat(parameter(fits.get(1), "spde.angle", "q50") - parameter(fits.get(0), "spde.angle", "q50"))
                .isCloseTo(115, within(0.05));
        for (String name : List.of("spde.range", "spde.ratio", "spde.sigma", "family.sigma")) {
            assertThat(parameter(fits.get(1), name, "q50"))
                    .isCloseTo(parameter(fits.get(0), name, "q50"), withinPercentage(0.2));
        }
        assertThat(fitted(fits.get(1), "mean")).containsExactly(fitted(fits.get(0), "mean"), within(1e-3));
    }

    @Test
    void aDefaultFitNamesADirectionAndTheSwitchFindsItEvenAtNorth() {
        Layers.Listener heard = new Layers.Listener();
        Layers.run("Fit", heard, "data", ridges(150, 0), "response", "v", "family", "gaussian");
        assertThat(heard.warnings)
                .anyMatch(warning -> warning.contains("has a direction") && warning.contains("--anisotropic"));
        Map<String, Object> outputs =
                Layers.run("Fit", "data", ridges(150, 0), "response", "v", "family", "gaussian", "anisotropic", true);
        assertThat(Math.IEEEremainder(parameter(outputs, "spde.angle", "q50"), 180))
                .isCloseTo(0, within(12.0));
        assertThat(parameter(outputs, "spde.angle", "q975") - parameter(outputs, "spde.angle", "q025"))
                .isBetween(3.0, 40.0);
        assertThat((String) outputs.get("report")).contains("How far spde reaches");
        assertStored(outputs, ridges(150, 0));
    }

    private static void assertStored(Map<String, Object> outputs, SimpleFeatureCollection data) {
        List<SimpleFeature> again =
                Layers.features(Layers.run("PredictFeatures", "model", outputs.get("model"), "targets", data)
                        .get("predictions"));
        assertThat(Layers.column(again, "mean")).containsExactly(fitted(outputs, "mean"), within(1e-8));
        assertThat(Layers.column(again, "sd")).containsExactly(fitted(outputs, "sd"), within(1e-6));
    }

    @Test
    void aWallTwoMetresThickKeepsTwoLevelsApartAndSitesOnLandAreNamed() {
        Random random = new Random(5);
        List<Map<String, Object>> rows =
                new ArrayList<>(List.of(Layers.row(Layers.point(Layers.LEFT - 50, MIDDLE_Y), "v", -3.0)));
        for (int k = 0; k < 150; k++) {
            double x = random.nextDouble(-5000, 5000);
            double y = random.nextDouble(-5000, 5000);
            rows.add(Layers.row(
                    Layers.point(MIDDLE_X + x, MIDDLE_Y + y),
                    "v",
                    Math.signum(x) * Math.max(0, Math.min(3, (3000 - y) / 1000)) + 0.2 * random.nextGaussian()));
        }
        SimpleFeatureCollection data = Layers.layer(Layers.UTM, rows);
        Layers.Listener heard = new Layers.Listener();
        Map<String, Object> outputs = Layers.run(
                "Surface",
                heard,
                "data",
                data,
                "response",
                "v",
                "family",
                "gaussian",
                "barrier",
                true,
                "cellSize",
                100.0,
                "boundary",
                Layers.layer(
                        Layers.UTM,
                        List.of(Layers.row(Layers.box(0, 0, 1, 1).difference(Layers.box(0.4999, -1, 0.5001, 0.8))))));
        assertThat(Layers.cell(outputs.get("mean"), MIDDLE_X - 50, MIDDLE_Y - 3000))
                .isCloseTo(-3, within(0.6f));
        assertThat(Layers.cell(outputs.get("mean"), MIDDLE_X + 50, MIDDLE_Y - 3000))
                .isCloseTo(3, within(0.6f));
        assertThat(heard.warnings)
                .anyMatch(warning -> warning.contains("1 feature on land") && warning.contains("site.1"));
        assertThat(Layers.json(outputs.get("summary")).object("barrier").integer("sitesOnLand"))
                .isEqualTo(1);
        assertStored(outputs, data);
    }

    @Test
    void aLocalCoefficientIsMappedWhateverTheCovariatesOrigin() {
        Random random = new Random(7);
        SimpleFeatureCollection data = Layers.layer(
                Layers.UTM,
                IntStream.range(0, 200)
                        .mapToObj(k -> {
                            double x = random.nextDouble(-5000, 5000);
                            double dose = random.nextGaussian();
                            return Layers.row(
                                    Layers.point(MIDDLE_X + x, MIDDLE_Y + random.nextDouble(-5000, 5000)),
                                    "dose",
                                    1000 + 10 * dose,
                                    "v",
                                    (0.5 + x / 2000) * dose + 0.2 * random.nextGaussian());
                        })
                        .toList());
        Map<String, Object> outputs = Layers.run(
                "Surface", "data", data, "response", "v", "family", "gaussian", "slope", "dose", "cellSize", 500.0);
        assertThat(Layers.cell(outputs.get("slope"), MIDDLE_X + 3250, MIDDLE_Y)).isCloseTo(0.2125f, within(0.03f));
        assertThat(Layers.cell(outputs.get("slope_sd"), MIDDLE_X + 3250, MIDDLE_Y))
                .isBetween(0.002f, 0.04f);
        assertThat(Layers.cell(outputs.get("slope_positive"), MIDDLE_X + 3250, MIDDLE_Y))
                .isGreaterThan(0.99f);
        assertThat(Layers.cell(outputs.get("slope_positive"), MIDDLE_X - 3750, MIDDLE_Y))
                .isLessThan(0.01f);
        assertStored(outputs, data);
        Map<String, Object> tile = Layers.run(
                "Surface",
                "data",
                data,
                "response",
                "v",
                "family",
                "gaussian",
                "slope",
                "dose",
                "outputBand",
                "slope",
                "outputWidth",
                2,
                "outputHeight",
                2,
                "outputBBOX",
                new ReferencedEnvelope(MIDDLE_X + 3000, MIDDLE_X + 4000, MIDDLE_Y, MIDDLE_Y + 1000, Layers.UTM));
        assertThat(Layers.cell(tile.get("slope"), MIDDLE_X + 3250, MIDDLE_Y + 250))
                .isCloseTo(Layers.cell(outputs.get("slope"), MIDDLE_X + 3250, MIDDLE_Y + 250), within(1e-6f));
    }

    /** The value is 10 times the height above the equator, before the turn. */
    private static SimpleFeatureCollection world(Rotation turn, long seed) {
        Random random = new Random(seed);
        return Layers.layer(
                DEGREES,
                IntStream.range(0, 60)
                        .mapToObj(k -> {
                            Vector3D own = new Vector3D(Variates.normals(3, random)).normalize();
                            Vector3D turned = turn.applyTo(own);
                            return Layers.row(
                                    Layers.point(Math.toDegrees(turned.getAlpha()), Math.toDegrees(turned.getDelta())),
                                    "v",
                                    10 * own.getZ() + 0.1 * random.nextGaussian());
                        })
                        .toList());
    }

    @Test
    void turningTheGlobeChangesNoPrediction() {
        List<List<SimpleFeature>> predictions = Stream.of(
                        Rotation.IDENTITY,
                        new Rotation(Vector3D.PLUS_K, 3, RotationConvention.VECTOR_OPERATOR),
                        new Rotation(Vector3D.PLUS_I, 1.9, RotationConvention.VECTOR_OPERATOR))
                .map(turn -> Layers.features(Layers.run(
                                "PredictFeatures",
                                "targets",
                                world(turn, 2),
                                "model",
                                Layers.run(
                                                "Fit",
                                                "data",
                                                world(turn, 1),
                                                "formula",
                                                "v ~ spde(sphere=true, nodes=400)",
                                                "family",
                                                "gaussian")
                                        .get("model"))
                        .get("predictions")))
                .toList();
        for (List<SimpleFeature> turned : predictions.subList(1, 3)) {
            assertThat(Layers.column(turned, "mean"))
                    .containsExactly(Layers.column(predictions.get(0), "mean"), within(1e-4));
            assertThat(Layers.column(turned, "sd"))
                    .containsExactly(Layers.column(predictions.get(0), "sd"), within(1e-4));
        }
    }

    @Test
    void worldDataGetTheSphereRastersInDegreesAndMeansOverTrueAreas() {
        Layers.Listener heard = new Layers.Listener();
        Map<String, Object> outputs = Layers.run(
                "Surface",
                heard,
                "data",
                world(Rotation.IDENTITY, 1),
                "response",
                "v",
                "family",
                "gaussian",
                "cellSize",
                5 * Globe.METRES_PER_DEGREE);
        assertThat(heard.warnings).anyMatch(warning -> warning.contains("on the sphere"));
        assertThat(Layers.json(outputs.get("surface")).numbers("bbox"))
                .containsExactly(new double[] {-180, -90, 180, 90}, within(1e-9));
        assertThat(Layers.cell(outputs.get("mean"), 179, 32))
                .isCloseTo(Layers.cell(outputs.get("mean"), -179, 32), within(0.2f));
        // Over a hemisphere the mean height is a half; by cells of longitude and latitude it would be 0.64.
        Geometry north = Layers.SHAPES.toGeometry(new Envelope(-180, 180, 0, 90));
        Geometry across = Layers.SHAPES.toGeometry(new Envelope(100, 260, 0, 90));
        assertThat(areaMeans(outputs, DEGREES, north, across)).containsExactly(new double[] {5, 5}, within(0.3));
        Geometry cap = Layers.point(0, 0).buffer(3.3e6);
        assertThat(areaMeans(outputs, Crs.parse("EPSG:3031"), cap)).containsExactly(new double[] {-9.3}, within(0.5));
    }

    private static double[] areaMeans(
            Map<String, Object> outputs, CoordinateReferenceSystem crs, Geometry... polygons) {
        return Layers.column(
                Layers.features(Layers.run(
                                "PredictFeatures",
                                "model",
                                outputs.get("model"),
                                "targets",
                                Layers.layer(
                                        crs,
                                        Stream.of(polygons).map(Layers::row).toList()))
                        .get("predictions")),
                "mean");
    }

    @Test
    void whatCannotGoTogetherIsRefusedByName() {
        SimpleFeatureCollection data = Layers.layer(Layers.UTM, Layers.rows(30));
        Map.of(
                        "spde(sphere=true, anisotropic=true)",
                        "sphere cannot have anisotropic",
                        "spde(barrier=true)",
                        "needs a --boundary",
                        "spde(slope=elev, time=age)",
                        "cannot change with time=",
                        "spde(sphere=true) + grf()",
                        "grf() needs a plane",
                        "spde(slope=elev, scales=auto)",
                        "scales=auto")
                .forEach((terms, words) -> Layers.assertRefused(
                        () -> Layers.run("Fit", "data", data, "formula", "y ~ " + terms, "family", "poisson"), words));
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", data, "formula", "y ~ spde()", "barrier", true),
                "--barrier is for use with --response");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", ThroughTimeTest.layer(true), "response", "level", "anisotropic", true),
                "--anisotropic is not for");
    }
}
