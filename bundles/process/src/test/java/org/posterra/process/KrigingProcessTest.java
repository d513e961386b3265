package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.posterra.core.json.JsonObject;

class KrigingProcessTest {
    private static SimpleFeatureCollection sites() {
        List<Map<String, Object>> rows = Layers.rows(200);
        rows.forEach(row -> row.put("high", (Long) row.get("y") > 9));
        return Layers.layer(Layers.UTM, rows);
    }

    private static Map<String, Object> krige(Object... more) {
        return Layers.run(
                "IndicatorKriging",
                Stream.concat(Stream.of("data", sites(), "attribute", "y", "threshold", 9), Arrays.stream(more))
                        .toArray());
    }

    @Test
    void cellsEqualTargetsAndTheTwoSidesAddUp() {
        Map<String, Object> grid = krige(
                "cellSize",
                500,
                "threshold",
                List.of(9, 6),
                "boundary",
                Layers.layer(
                        Layers.UTM, List.of(Layers.row(Layers.box(0, 0, .5, 1).union(Layers.box(0, 0, 1, .5))))));
        double x = Layers.LEFT + 2250;
        double y = Layers.BOTTOM + 7750;
        SimpleFeature below = Layers.features(krige(
                                "side",
                                "below",
                                "targets",
                                Layers.layer(Layers.UTM, List.of(Layers.row(Layers.point(x, y)))))
                        .get("predictions"))
                .get(0);

        assertThat(Layers.cell(grid.get("mean"), x, y) + Layers.number(below, "mean"))
                .isCloseTo(1, within(1e-6));
        assertThat((double) Layers.cell(grid.get("sd"), x, y)).isCloseTo(Layers.number(below, "sd"), within(1e-6));
        assertThat(Layers.cell(grid.get("mean_2"), x, y)).isGreaterThanOrEqualTo(Layers.cell(grid.get("mean"), x, y));
        assertThat(Layers.cell(grid.get("mean"), x + 5000, y)).isEqualTo(-9999);
    }

    @Test
    void krigingALatticeFitAndAFieldAreRankedOnTheirCommonFeatures() {
        Function<String, Object> fit = formula ->
                Layers.run("Fit", "data", sites(), "formula", formula).get("model");
        Object kriging = krige("cellSize", 2000).get("model");

        JsonObject summary = Layers.json(Layers.run(
                        "Compare",
                        "model",
                        List.of(
                                kriging,
                                fit.apply("high ~ lag(elev, edge=mean)"),
                                fit.apply("high ~ road + spde(nodes=400)")),
                        "modelName",
                        List.of("kriging", "lattice", "field"))
                .get("summary"));

        assertThat(summary.object("ranking").texts("looRmse")).containsExactly("field", "kriging", "lattice");
        Layers.assertRefused(
                () -> Layers.run(
                        "Compare",
                        "model",
                        List.of(kriging, krige("threshold", 7, "cellSize", 2000).get("model"))),
                "different data");
        Layers.assertRefused(() -> Layers.run("PredictSurface", "model", kriging), "serves only compare");
    }

    @Test
    void aSmoothModelIsChosenForValuesButNeverForAnIndicator() {
        assertThat(Layers.json(Layers.run("Variogram", "data", sites(), "attribute", "elev")
                                .get("summary"))
                        .objects("variograms")
                        .get(0)
                        .text("model"))
                .matches("(gaussian|matern).*");
        assertThat(Layers.json(Layers.run("Variogram", "data", sites(), "attribute", "elev", "threshold", 50)
                                .get("summary"))
                        .objects("variograms")
                        .get(0)
                        .text("model"))
                .matches("(spherical|exponential).*");
    }

    @Test
    void oneSidedValuesAreRefusedAndNoiseIsCalledNoise() {
        Layers.assertRefused(
                () -> krige("threshold", 50), "All 200 values of 'y' are on one side", "Choose one between");
        Layers.assertRefused(() -> Layers.run("IndicatorKriging", "data", sites(), "attribute", "y"), "must be 0 or 1");
        assertThat((String) Layers.run("Variogram", "data", sites(), "attribute", "exposure", "directions", 2)
                        .get("summary"))
                .contains("no clear structure", "\"azimuth\": 90.0");
        assertThat((String) Layers.run("Variogram", "data", sites(), "attribute", "elev")
                        .get("summary"))
                .doesNotContain("no clear structure");
    }
}
