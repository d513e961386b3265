package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/** What an operator gets by naming only a column. */
class FamilyChoiceTest {
    /** A value from a smooth pattern of about unit size, and from chance. */
    private interface Maker {
        double value(double pattern, Random random);
    }

    private static final Map<String, Maker> KINDS = Map.of(
            "gaussian", (pattern, random) -> 1012 + 6 * pattern + 1.5 * random.nextGaussian(),
            "lognormal", (pattern, random) -> 2e5 * Math.exp(pattern + 0.9 * random.nextGaussian()),
            "student", (pattern, random) -> 40 * pattern + 5 * Variates.student(1, 2.5, random)[0],
            "tweedie",
                    (pattern, random) -> random.doubles((long) Variates.poisson(Math.exp(pattern), random))
                            .map(u -> -300 * Math.log(u))
                            .sum(),
            "negbinomial",
                    (pattern, random) -> Variates.poisson(2 * Math.exp(pattern + Variates.logGamma(2, random)), random),
            "ordbeta", (pattern, random) -> Math.max(0, Math.min(1, 0.5 + 0.4 * pattern + 0.2 * random.nextGaussian())),
            "binomial", (pattern, random) -> pattern + random.nextGaussian() > 0 ? 1 : 0);

    private static List<Map<String, Object>> rows(int count, long seed, Maker maker) {
        Random random = new Random(seed);
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double x = Layers.SIDE * random.nextDouble();
            double y = Layers.SIDE * random.nextDouble();
            rows.add(Layers.row(
                    Layers.point(Layers.LEFT + x, Layers.BOTTOM + y),
                    "v",
                    maker.value(1.5 * Math.sin(x / 1500) * Math.cos(y / 2000), random),
                    "e",
                    1 + 0.5 * (i % 7)));
        }
        return rows;
    }

    private static Map<String, Object> fit(Maker maker, Object... more) {
        return Layers.run(
                "Fit",
                Stream.concat(
                                Stream.of("data", Layers.layer(Layers.UTM, rows(250, 1, maker)), "response", "v"),
                                Stream.of(more))
                        .toArray());
    }

    private static JsonObject summary(Map<String, Object> fit) {
        return Layers.json(fit.get("summary"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "lognormal", "student", "tweedie", "negbinomial", "ordbeta", "binomial"})
    void theFamilyBehindTheValuesIsChosenAndNewOnesFallInItsIntervals(String family) {
        Map<String, Object> fit = fit(KINDS.get(family));

        List<SimpleFeature> predicted = Layers.features(Layers.run(
                        "PredictFeatures",
                        "model",
                        fit.get("model"),
                        "targets",
                        Layers.layer(Layers.UTM, rows(1000, 2, KINDS.get(family))))
                .get("predictions"));

        assertThat(summary(fit).text("family")).isEqualTo(family);
        assertThat(predicted.stream()
                        .filter(one -> Layers.number(one, "obs_q025") <= Layers.number(one, "v")
                                && Layers.number(one, "v") <= Layers.number(one, "obs_q975"))
                        .count())
                .isBetween(915L, family.matches("gaussian|lognormal|student") ? 985L : 1000L);
        double threshold = summary(fit).number("threshold");
        assertThat(StatUtils.mean(Layers.column(predicted, "obs_exc")))
                .isCloseTo(
                        predicted.stream()
                                        .filter(one -> Layers.number(one, "v") > threshold)
                                        .count()
                                / 1000.0,
                        within(0.09));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "lognormal", "tweedie"})
    void neitherTheUnitNorRoundingChangesTheChoiceOrTheMap(String family) {
        Maker maker = KINDS.get(family);
        double[] plain = Layers.column(Layers.features(fit(maker).get("fitted")), "mean");

        Map<String, Object> scaled = fit((pattern, random) -> maker.value(pattern, random) / 7e6);
        Map<String, Object> rounded = fit((pattern, random) -> Math.rint(maker.value(pattern, random)));

        assertThat(List.of(summary(scaled).text("family"), summary(rounded).text("family")))
                .containsOnly(family);
        assertThat(Vectors.map(
                        Layers.column(Layers.features(scaled.get("fitted")), "mean"),
                        plain,
                        (small, same) -> 7e6 * small / same))
                .containsExactly(Vectors.filled(250, 1), within(0.01));
    }

    @Test
    void theCandidatesAreListedAndTheReportSaysWhy() {
        Map<String, Object> fit = fit(KINDS.get("lognormal"));

        assertThat(summary(fit).object("familyChoice").objects("candidates"))
                .extracting(one -> one.text("family"))
                .contains("gaussian", "lognormal", "gamma", "student");
        assertThat((String) fit.get("report"))
                .contains(
                        "The lognormal family was chosen because it predicts values left out clearly better than gaussian");
    }

    @Test
    void noisyCountsWithNoPatternGetAFlatMap() {
        Maker noise = (pattern, random) -> Variates.poisson(5 * Math.exp(Variates.logGamma(2, random)), random);

        double[] map = Layers.column(Layers.features(fit(noise).get("fitted")), "mean");
        // The counts themselves have a standard deviation of 7.7.
        assertThat(Math.sqrt(StatUtils.variance(map))).isLessThan(1.3);
        assertThat(summary(fit(noise, "family", "poisson")).texts("warnings"))
                .anyMatch(warning -> warning.contains("Use --family negbinomial"));
    }

    @Test
    void aNamedFamilyStaysButABadOneIsToldOf() {
        JsonObject bad = summary(
                fit((pattern, random) -> Math.rint(KINDS.get("gaussian").value(pattern, random)), "family", "poisson"));

        assertThat(bad.text("family")).isEqualTo("poisson");
        assertThat(bad.texts("warnings")).anyMatch(warning -> warning.contains("Use --family gaussian"));
        assertThat(summary(fit(KINDS.get("gaussian"), "family", "gaussian")).texts("warnings"))
                .isEmpty();
    }

    @Test
    void fractionalCountsWithAnExposureGetALogLink() {
        assertThat(summary(fit(
                                (pattern, random) ->
                                        0.37 * KINDS.get("negbinomial").value(pattern, random),
                                "exposure",
                                "e"))
                        .text("link"))
                .isEqualTo("log");
    }

    @Test
    void amountsThatAreNeverNegativeAreNotMappedSo() {
        Maker amount = (pattern, random) -> Math.abs(15 + 10 * pattern + 2 * random.nextGaussian());
        Map<String, Object> fit = fit(amount);

        List<SimpleFeature> fitted = Layers.features(fit.get("fitted"));

        assertThat(summary(fit).text("family")).isEqualTo("gaussian");
        assertThat(StatUtils.min(Layers.column(fitted, "obs_q025"))).isZero();
        assertThat(StatUtils.min(Layers.column(fitted, "mean"))).isPositive();
        assertThat(StatUtils.min(Layers.column(
                        Layers.features(fit(amount, "family", "gaussian").get("fitted")), "obs_q025")))
                .isNegative();
    }

    @Test
    void aSpillIsMappedAndNotTakenForErrors() {
        List<Map<String, Object>> rows =
                rows(250, 1, (pattern, random) -> 100 + 10 * pattern + 3 * random.nextGaussian());
        rows.add(Layers.row(Layers.point(Layers.LEFT + 5000, Layers.BOTTOM + 5000), "v", 1500.0, "e", 1.0));
        rows.add(Layers.row(Layers.point(Layers.LEFT + 5060, Layers.BOTTOM + 5000), "v", 600.0, "e", 1.0));

        Map<String, Object> fit = Layers.run("Fit", "data", Layers.layer(Layers.UTM, rows), "response", "v");

        assertThat(Layers.number(Layers.features(fit.get("fitted")).get(250), "mean"))
                .isGreaterThan(400);
    }

    @Test
    void countsInAreasWithNoDenominatorAreToldWhichAttributeCouldBeOne() {
        Random random = new Random(3);
        List<Map<String, Object>> areas = IntStream.range(0, 36)
                .mapToObj(k -> {
                    double people = Math.rint(1000 * Math.exp(random.nextGaussian()));
                    return Layers.row(
                            Layers.box(k % 6 / 6.0, k / 6 / 6.0, (k % 6 + 1) / 6.0, (k / 6 + 1) / 6.0),
                            "cases",
                            Variates.poisson(people / 200, random),
                            "people",
                            people,
                            "slope",
                            random.nextGaussian());
                })
                .toList();
        SimpleFeatureCollection layer = Layers.layer(Layers.UTM, areas);

        assertThat(summary(Layers.run("Fit", "data", layer, "response", "cases"))
                        .texts("warnings"))
                .anyMatch(warning ->
                        warning.contains("numbers and not risk") && warning.endsWith("could be it: 'people'."));
        JsonObject risk = summary(Layers.run("Fit", "data", layer, "response", "cases", "exposure", "people"));
        assertThat(risk.texts("warnings")).noneMatch(warning -> warning.contains("not risk"));
        assertThat(risk.text("family")).isEqualTo("negbinomial");
    }

    @Test
    void aFitThatRunsAwayIsAnError() {
        Layers.assertRefused(
                () -> fit((pattern, random) -> Math.exp(30 * pattern + random.nextGaussian()), "family", "lognormal"),
                "ran away",
                "no-data code");
    }

    @Test
    void aPredictionTooLargeToHoldIsEmptyAndCounted() {
        List<Map<String, Object>> rows = rows(100, 1, KINDS.get("negbinomial"));
        Object model = Layers.run("Fit", "data", Layers.layer(Layers.UTM, rows), "formula", "v ~ e")
                .get("model");
        rows.get(1).put("e", 1e6);
        Layers.Listener listener = new Layers.Listener();

        List<SimpleFeature> predicted = Layers.features(
                Layers.run("PredictFeatures", listener, "model", model, "targets", Layers.layer(Layers.UTM, rows))
                        .get("predictions"));

        assertThat(predicted.get(1).getAttribute("mean")).isNull();
        assertThat(listener.warnings).anyMatch(warning -> warning.contains("site.2") && warning.contains("too large"));
    }

    /** With a flat prior the rate of Poisson counts has a gamma posterior, whose logarithm is skewed. */
    @ParameterizedTest
    @ValueSource(strings = {"inla", "mcmc"})
    void theLimitsOfARateFromFewEventsAreSkewedAsTheExactOnes(String method) {
        List<Map<String, Object>> rows = rows(40, 1, (pattern, random) -> 0);
        IntStream.range(0, 4).forEach(k -> rows.get(k).put("v", 1.0));

        SimpleFeature first = Layers.features(Layers.run(
                                "Fit",
                                "data",
                                Layers.layer(Layers.UTM, rows),
                                "formula",
                                "v ~ 1",
                                "family",
                                "poisson",
                                "method",
                                method,
                                "threshold",
                                0.2)
                        .get("fitted"))
                .get(0);

        GammaDistribution exact = new GammaDistribution(4, 1 / 40.0);
        assertThat(Layers.number(first, "q975"))
                .isCloseTo(exact.inverseCumulativeProbability(0.975), withinPercentage(6));
        assertThat(Layers.number(first, "q025"))
                .isCloseTo(exact.inverseCumulativeProbability(0.025), withinPercentage(12));
        assertThat(Layers.number(first, "mean")).isCloseTo(0.1, withinPercentage(4));
        assertThat(Layers.number(first, "exceedance")).isCloseTo(1 - exact.cumulativeProbability(0.2), within(0.015));
    }

    @Test
    void familiesAreComparedOnlyOnOneMeasure() {
        Function<String, Object> amounts =
                family -> fit(KINDS.get("tweedie"), "family", family).get("model");
        Function<String, Object> heights = family -> fit(
                        (pattern, random) -> Math.rint(500 + 60 * pattern + 5 * random.nextGaussian()),
                        "family",
                        family)
                .get("model");

        Layers.assertRefused(
                () -> Layers.run("Compare", "model", List.of(amounts.apply("tweedie"), amounts.apply("gaussian"))),
                "such as zero");
        assertThat(summary(Layers.run("Compare", "model", List.of(heights.apply("poisson"), heights.apply("student"))))
                        .text("best"))
                .isEqualTo("model 2");
    }
}
