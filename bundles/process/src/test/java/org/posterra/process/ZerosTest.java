package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.model.family.Link;
import org.posterra.numeric.Vectors;

/** Families with a part for zeros, from the fit to the maps. */
class ZerosTest {
    private static final double NORTH = Layers.BOTTOM + 9250;
    private static final double SOUTH = Layers.BOTTOM + 750;
    private static final double EAST = Layers.LEFT + 8250;

    /** There is any mostly in the north, and how much rises to the east. */
    private static final SimpleFeatureCollection DATA = catches();

    private static SimpleFeatureCollection catches() {
        Random random = new Random(4);
        return Layers.layer(
                Layers.UTM,
                IntStream.range(0, 250)
                        .mapToObj(k -> {
                            double x = random.nextDouble();
                            double y = random.nextDouble();
                            double amount = random.nextDouble() < Link.LOGIT.invert(8 * y - 4)
                                    ? Math.exp(2 + 1.5 * x + 0.3 * random.nextGaussian())
                                    : 0;
                            return Layers.row(
                                    Layers.point(Layers.LEFT + Layers.SIDE * x, Layers.BOTTOM + Layers.SIDE * y),
                                    "east",
                                    x,
                                    "north",
                                    y,
                                    "v",
                                    amount,
                                    "count",
                                    Math.rint(amount),
                                    "hours",
                                    10.0);
                        })
                        .toList());
    }

    @Test
    void excessZerosGetTwoPartsUnaskedAndMapsOfBoth() {
        Map<String, Object> outputs = Layers.run("Surface", "data", DATA, "response", "v", "cellSize", 500.0);
        assertThat(Layers.json(outputs.get("summary")).text("family")).startsWith("delta-");
        assertThat(Layers.cell(outputs.get("presence"), EAST, NORTH)).isGreaterThan(0.85f);
        assertThat(Layers.cell(outputs.get("presence"), EAST, SOUTH)).isLessThan(0.2f);
        assertThat(Layers.cell(outputs.get("mean"), EAST, NORTH)).isCloseTo(25.8f, within(5f));
        assertThat(Layers.cell(outputs.get("mean"), EAST, SOUTH)).isLessThan(5);
        assertThat(Layers.cell(outputs.get("obs_q025"), EAST, SOUTH)).isZero();
        assertThat((String) outputs.get("report")).contains("Presence: Coefficients");
        List<SimpleFeature> again =
                Layers.features(Layers.run("PredictFeatures", "model", outputs.get("model"), "targets", DATA)
                        .get("predictions"));
        assertThat(Layers.column(again, "q975"))
                .containsExactly(Layers.column(Layers.features(outputs.get("fitted")), "q975"), within(1e-4));
        assertThat(Arrays.stream(Layers.column(
                                Layers.features(Layers.run("Simulate", "model", outputs.get("model"), "data", DATA)
                                        .get("simulated")),
                                "v"))
                        .filter(value -> value == 0)
                        .count())
                .isBetween(90L, 160L);
    }

    /** A polygon so small that it is a point gets its summaries from draws, and a point from quadrature. */
    @ParameterizedTest
    @CsvSource({"v,delta-gamma", "count,hurdle-negbinomial"})
    void theProductOfThePartsIsThatOfTheirDraws(String response, String family) {
        Object model = Layers.run(
                        "Fit",
                        "data",
                        DATA,
                        "formula",
                        response + " ~ east + north",
                        "family",
                        family,
                        "presenceFormula",
                        "north",
                        "prior",
                        "presence.north=normal(8,9)")
                .get("model");
        List<List<SimpleFeature>> both = Stream.of(
                        Layers.point(EAST, NORTH), Layers.point(EAST, NORTH).buffer(1, 1))
                .map(shape -> Layers.features(Layers.run(
                                "PredictFeatures",
                                "model",
                                model,
                                "threshold",
                                5.0,
                                "targets",
                                Layers.layer(
                                        Layers.UTM,
                                        DoubleStream.of(0.1, 0.35, 0.95)
                                                .mapToObj(north -> Layers.row(shape, "east", 0.8, "north", north))
                                                .toList()))
                        .get("predictions")))
                .toList();
        for (int row = 0; row < 3; row++) {
            for (String name : List.of("mean", "sd", "q025", "q975")) {
                assertThat(Layers.number(both.get(0).get(row), name))
                        .isCloseTo(
                                Layers.number(both.get(1).get(row), name),
                                within(0.3 * Layers.number(both.get(0).get(row), "sd")));
            }
        }
        assertThat(Layers.column(both.get(0), "exceedance"))
                .containsExactly(Layers.column(both.get(1), "exceedance"), within(0.04));
    }

    @Test
    void aHurdlesRateIsThatOfAUsualExposure() {
        Map<String, Object> outputs = Layers.run(
                "Fit",
                "data",
                DATA,
                "formula",
                "count ~ east + north + offset(log(hours))",
                "family",
                "hurdle-poisson");
        List<SimpleFeature> fitted = Layers.features(outputs.get("fitted"));
        assertThat(Vectors.scaled(Layers.column(fitted, "rate"), 10))
                .containsExactly(Layers.column(fitted, "mean"), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"v,delta-lognormal", "count,zinegbinomial"})
    void leftOutValuesFallInTheirIntervals(String response, String family) {
        Map<String, Object> outputs = Layers.run(
                "CrossValidate", "data", DATA, "formula", response + " ~ east + north", "family", family, "folds", 2);
        List<SimpleFeature> rows = Layers.features(outputs.get("predictions"));
        assertThat(rows.stream()
                        .filter(row -> Layers.number(row, response) > Layers.number(row, "obs_q975"))
                        .count())
                .isBetween(1L, 14L);
        assertThat(StatUtils.mean(Layers.column(rows, "presence"))).isCloseTo(0.5, within(0.08));
    }

    @Test
    void aPartCannotHaveTermsOfItsOwnOrNoZeros() {
        Layers.assertRefused(
                () -> Layers.run(
                        "Fit",
                        "data",
                        DATA,
                        "formula",
                        "v ~ east",
                        "family",
                        "delta-gamma",
                        "presenceFormula",
                        "north"),
                "only terms of the main formula");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", DATA, "formula", "east ~ 1", "family", "delta-gamma"), "has none");
    }
}
