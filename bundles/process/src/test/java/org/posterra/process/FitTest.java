package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.posterra.process.Layers.BOTTOM;
import static org.posterra.process.Layers.LEFT;
import static org.posterra.process.Layers.UTM;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Point;
import org.posterra.core.json.JsonObject;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.space.Sites;

class FitTest {
    private static Map<String, Object> fit(Layers.Listener listener, SimpleFeatureCollection data, Object... more) {
        Object[] usual = {"data", data, "formula", "y ~ spde(nodes=300)", "trials", "n", "family", "binomial"};
        return Layers.run(
                "Fit",
                listener,
                Stream.concat(Arrays.stream(usual), Arrays.stream(more)).toArray());
    }

    private static Estimate range(Map<String, Object> outputs) {
        return FittedModel.read((String) outputs.get("model"), Catalogue.fromClassPath())
                .fit()
                .parameter("spde.range")
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"EPSG:4326,EPSG:32633", "EPSG:3857,EPSG:32633", "EPSG:3035,EPSG:3035"})
    void distancesAreMetresInAnyCrs(String given, String working) {
        Estimate expected = range(fit(null, Layers.layer(UTM, Layers.rows(100)), "formula", "y ~ spde()"));
        Map<String, Object> outputs = fit(null, Layers.reprojected(Layers.rows(100), given), "formula", "y ~ spde()");
        assertThat(range(outputs).q50()).isCloseTo(expected.q50(), within(0.1 * expected.sd()));
        assertThat(Layers.json(outputs.get("summary")).object("crs").text("working"))
                .isEqualTo(working);
    }

    @ParameterizedTest
    @CsvSource({
        "EPSG:2263, 1000000, 200000, 1010000, 200000, 3048",
        "EPSG:4326, 179.9, -17, -179.9, -17, 21297",
        "EPSG:4326, -10, 50, 30, 50, 2835000",
        "EPSG:4326, 0, 89, 180, 89, 223388",
        "none, 0.1, 0.2, 0.4, 0.6, 0.5"
    })
    void theFrameCopesWithFeetTheAntimeridianContinentsAndPoles(
            String crs, double x0, double y0, double x1, double y1, double metres) {
        Sites places = new Sites(new double[] {x0, x1}, new double[] {y0, y1});
        Frame frame = Frame.fromJson(
                Frame.around(places, Crs.parse(crs), warning -> {}).toJson());
        assertThat(frame.from(Crs.parse(crs), "data", warning -> {})
                        .apply(places)
                        .extent())
                .isCloseTo(metres, withinPercentage(0.5));
    }

    @Test
    void crsMixUpsAreRefused() {
        SimpleFeatureCollection bare = Layers.layer(null, Layers.rows(20));
        SimpleFeatureCollection degrees = Layers.reprojected(Layers.rows(20), "EPSG:4326");
        Layers.assertRefused(() -> fit(null, bare), "has no CRS", "--crs");
        Layers.assertRefused(() -> fit(null, bare, "crs", "EPSG:4326"), "longitude and latitude, but x runs");
        Layers.assertRefused(() -> fit(null, bare, "crs", "EPSG:99999"), "not known");
        Layers.assertRefused(() -> fit(null, degrees, "crs", "EPSG:32633"), "does not reproject");
    }

    @Test
    void nullCoordinatesAreNamed() {
        List<Map<String, Object>> rows = Layers.rows(20);
        rows.get(4).put("geometry", null);
        rows.get(9).put("geometry", Layers.point(Double.NaN, BOTTOM));
        Layers.assertRefused(
                () -> fit(null, Layers.layer(UTM, rows)), "null or empty coordinate in feature site.5 and 1 other");
    }

    @Test
    void duplicateSitesHeightsGapsAndClashingNamesAreOrdinaryInput() {
        List<Map<String, Object>> rows = Layers.rows(60);
        IntStream.range(30, 60)
                .forEach(row -> rows.get(row).put("geometry", rows.get(row - 30).get("geometry")));
        rows.forEach(row -> row.put("MEAN", "kept"));
        rows.get(7).put("geometry", Layers.SHAPES.createPoint(new Coordinate(LEFT + 5000, BOTTOM + 5000, 250)));
        rows.get(8).put("y", null);
        Layers.Listener listener = new Layers.Listener();
        Map<String, Object> outputs = fit(listener, Layers.layer(null, rows), "crs", "urn:ogc:def:crs:EPSG::32633");

        JsonObject summary = Layers.json(outputs.get("summary"));
        assertThat(summary.object("observations").integer("used")).isEqualTo(59);
        assertThat(summary.object("observations").integer("dropped")).isEqualTo(1);
        assertThat(summary.texts("warnings"))
                .isEqualTo(listener.warnings)
                .anyMatch(warning -> warning.startsWith("The Z coordinate of 1 feature"));
        List<SimpleFeature> fitted = Layers.features(outputs.get("fitted"));
        assertThat(fitted.get(8).getAttribute("MEAN_in")).isEqualTo("kept");
        assertThat(fitted.get(8).getAttribute("mean"))
                .isNotNull()
                .isEqualTo(fitted.get(38).getAttribute("mean"));
    }

    @Test
    void anOffsetGivesCountsAtFeaturesAndRatesOnTheMapAndANewGroupItsPrior() {
        Layers.Listener listener = new Layers.Listener();
        Map<String, Object> outputs = Layers.run(
                "Surface",
                listener,
                "data",
                Layers.layer(UTM, Layers.rows(100)),
                "family",
                "poisson",
                "cellSize",
                500,
                "formula",
                "y ~ offset(log(exposure)) + iid(village) + spde(nodes=200)",
                "quantity",
                "linear");
        assertThat(listener.warnings)
                .anyMatch(warning -> warning.contains("rate per unit of exposure"))
                .anyMatch(warning -> warning.contains("iid(village) is left at zero"));
        Point centre = Layers.point(LEFT + 5250, BOTTOM + 5250);
        SimpleFeatureCollection targets =
                Layers.layer(UTM, List.of(Layers.row(centre, "exposure", 10.0, "village", 99L)));
        SimpleFeature predicted = Layers.features(
                        Layers.run("PredictFeatures", "model", outputs.get("model"), "targets", targets)
                                .get("predictions"))
                .get(0);
        assertThat(Layers.number(predicted, "eta_mean"))
                .isCloseTo(Layers.cell(outputs.get("mean"), centre.getX(), centre.getY()) + Math.log(10), within(1e-6));
        assertThat(Layers.number(predicted, "eta_sd"))
                .isGreaterThan(Layers.cell(outputs.get("sd"), centre.getX(), centre.getY()) + 1e-3);
    }

    @Test
    void aClassRasterIsMatchedByCodeAndAPointOnNoDataIsCounted() {
        GridCoverage2D classes =
                Layers.raster("cover", (x, y) -> y > BOTTOM + 9000 ? Double.NaN : x < LEFT + 5000 ? 10 : 30);
        JsonObject summary = Layers.json(Layers.run(
                        "Fit",
                        "data",
                        Layers.layer(UTM, Layers.rows(80)),
                        "response",
                        "y",
                        "trials",
                        "n",
                        "family",
                        "binomial",
                        "covariate",
                        classes,
                        "covariateName",
                        "land",
                        "categorical",
                        "land")
                .get("summary"));
        assertThat(summary.text("formula")).isEqualTo("y ~ factor(land) + spde(scales=auto)");
        assertThat(summary.objects("parameters").get(1).text("name")).isEqualTo("factor(land)[30]");
        long onNoData = Layers.rows(80).stream()
                .filter(row -> ((Point) row.get("geometry")).getY() > BOTTOM + 9000)
                .count();
        assertThat(summary.object("observations").number("dropped"))
                .isPositive()
                .isEqualTo(onNoData);
    }

    @Test
    void aRasterInOtherUnitsThanItsAttributeIsCalledOut() {
        Layers.Listener listener = new Layers.Listener();
        Layers.run(
                "Surface",
                listener,
                "data",
                Layers.layer(UTM, Layers.rows(40)),
                "formula",
                "y ~ elev",
                "trials",
                "n",
                "cellSize",
                500,
                "covariate",
                Layers.raster("elev", (x, y) -> 3.28 * Layers.elevation(x)));
        assertThat(listener.warnings)
                .anyMatch(warning -> warning.contains("disagrees with the attribute"))
                .anyMatch(warning -> warning.contains("'elev' is far outside"));
    }

    @Test
    void cancellingStopsAFit() {
        Layers.Listener listener = new Layers.Listener() {
            @Override
            public boolean isCanceled() {
                return percents.stream().anyMatch(percent -> percent > 30);
            }
        };
        assertThatThrownBy(() -> fit(listener, Layers.layer(UTM, Layers.rows(100))))
                .hasCauseInstanceOf(CancellationException.class);
        assertThat(listener.percents).allMatch(percent -> percent < 70);
    }

    @Test
    void wholeNumbersAreNotRoundedSilently() {
        Layers.assertRefused(
                () -> fit(null, Layers.layer(UTM, Layers.rows(20)), "seed", "2.7"), "--seed cannot be '2.7'");
        Layers.assertRefused(
                () -> fit(null, Layers.layer(UTM, Layers.rows(20)), "method", "magic"), "no method 'magic'", "inla");
    }
}
