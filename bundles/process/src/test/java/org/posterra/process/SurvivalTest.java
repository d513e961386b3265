package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurvivalTest {
    private static final String FORMULA = "Surv(t, d) ~ age + road";

    /** Exponential times, shorter with age and to the east, in units of so many days. */
    private static List<Map<String, Object>> patients(double unit) {
        Random random = new Random(5);
        List<Map<String, Object>> rows = Layers.rows(150);
        for (Map<String, Object> row : rows) {
            double days = 900
                    * random.nextExponential()
                    * Math.exp(-0.2 * ((Long) row.get("age") - 22) - (Double) row.get("elev") / 40);
            row.putAll(Layers.map(
                    "t",
                    Math.min(days, 700) / unit,
                    "d",
                    days < 700,
                    "until",
                    (days < 700 ? 1.5 * days : 9000) / unit));
        }
        return rows;
    }

    private static Map<String, Object> fit(List<Map<String, Object>> rows, String formula, Object... more) {
        return Layers.run(
                "Fit",
                Stream.concat(
                                Stream.of("data", Layers.layer(Layers.UTM, rows), "formula", formula),
                                Arrays.stream(more))
                        .toArray());
    }

    private static List<SimpleFeature> curves(Object model, String times) {
        return Layers.features(Layers.run(
                        "SurvivalCurves",
                        "model",
                        model,
                        "times",
                        times,
                        "targets",
                        Layers.layer(
                                null,
                                List.of(Layers.map("age", 20L, "road", "a"), Layers.map("age", 25L, "road", "a"))))
                .get("curves"));
    }

    @ParameterizedTest
    @CsvSource({
        "weibull-ph,inla,1e-5",
        "loglogistic-po,laplace,1e-5",
        "lognormal-aft,inla,1e-5",
        "cox,laplace,1e-9",
        "bernstein-aft,mcmc,0.03"
    })
    void curvesFallWithTimeAndAgeWhateverTheUnit(String family, String method, double tolerance) {
        Object[] how = method.equals("mcmc")
                ? new Object[] {"family", family, "ess", 200}
                : new Object[] {"family", family, "method", method};
        Map<String, Object> days = fit(patients(1), FORMULA, how);
        List<SimpleFeature> inDays = curves(days.get("model"), "0,100,400");
        List<SimpleFeature> inSeconds =
                curves(fit(patients(1 / 86_400.0), FORMULA, how).get("model"), "0,8640000,34560000");
        double[] mean = Layers.column(inDays, "mean");

        assertThat(Layers.column(inDays, "time")).containsExactly(0, 100, 400, 0, 100, 400);
        assertThat(new double[] {mean[5], mean[2], mean[1], mean[0]}).isSorted().endsWith(1);
        assertThat(mean[1]).isBetween(0.6, 0.87);
        assertThat(Layers.column(inDays, "q975")[1] - Layers.column(inDays, "q025")[1])
                .isBetween(0.1, 0.35);
        assertThat(Layers.column(inSeconds, "mean")).containsExactly(mean, within(tolerance));
        assertThat(Layers.column(inSeconds, "q025"))
                .containsExactly(Layers.column(inDays, "q025"), within(2 * tolerance));
        assertThat((String) days.get("report"))
                .contains(
                        "Cox-Snell residuals",
                        "A typical subject",
                        family.endsWith("aft") ? "lengthens survival" : "shortens survival");
    }

    @Test
    void theThreeMethodsGiveTheSameBands() {
        List<SimpleFeature> exact = curves(
                fit(patients(1), "Interval(t, until) ~ age + road", "method", "mcmc", "family", "weibull-ph")
                        .get("model"),
                "20,900");

        for (String method : List.of("inla", "laplace")) {
            List<SimpleFeature> other = curves(
                    fit(patients(1), "Interval(t, until) ~ age + road", "method", method, "family", "weibull-ph")
                            .get("model"),
                    "20,900");
            Stream.of("q025", "q975")
                    .forEach(name -> assertThat(Layers.column(other, name))
                            .as(method)
                            .containsExactly(Layers.column(exact, name), within(0.02)));
        }
    }

    @Test
    void aSurfaceShowsTheRatioOrSurvivalAndAgreesWithTheCurveThere() {
        Object model = fit(patients(1), "Surv(t, d) ~ spde(nodes=300)").get("model");
        double x = Layers.LEFT + 8750;
        double y = Layers.BOTTOM + 5250;
        Map<String, Object> ratio = Layers.run("PredictSurface", "model", model, "cellSize", 500);
        Object survival = Layers.run("PredictSurface", "model", model, "cellSize", 500, "time", 100)
                .get("mean");
        SimpleFeature there = Layers.features(Layers.run(
                                "SurvivalCurves",
                                "model",
                                model,
                                "times",
                                "100",
                                "targets",
                                Layers.layer(Layers.UTM, List.of(Layers.row(Layers.point(x, y)))))
                        .get("curves"))
                .get(0);

        assertThat((String) ratio.get("surface")).contains("the hazard ratio to a typical subject");
        assertThat(Layers.cell(ratio.get("mean"), x, y))
                .isGreaterThan(2.5f * Layers.cell(ratio.get("mean"), x - 7500, y));
        assertThat((double) Layers.cell(survival, x, y))
                .isCloseTo(Layers.number(there, "mean"), within(1e-6))
                .isLessThan(Layers.cell(survival, x - 7500, y));
    }

    private static List<Map<String, Object>> with(String name, Object value, int count) {
        List<Map<String, Object>> rows = patients(1);
        rows.stream().skip(150 - count).forEach(row -> row.put(name, value));
        return rows;
    }

    @Test
    void badTimesAreNamedWithTheirFeatures() {
        Layers.assertRefused(
                () -> fit(with("t", 0.0, 2), FORMULA), "'t' is 0 in feature site.149 and 1 other", "above zero");
        Layers.assertRefused(
                () -> fit(with("until", 1e-3, 1), "Interval(t, until) ~ age"),
                "but 'until' is 0.001 in feature site.150",
                "swapped");
        Layers.assertRefused(() -> fit(with("d", false, 150), FORMULA), "There are no events");
        Layers.assertRefused(
                () -> fit(patients(1), "Surv(t, village) ~ age"),
                "The event 'village' is '2' in feature site.3",
                "0 or false");
        Layers.assertRefused(() -> fit(patients(1), "Surv(until, t, d) ~ age"), "The entry time 'until'", "site.1");
        Layers.assertRefused(() -> fit(patients(1), "Interval(t, until) ~ age", "family", "cox"), "bernstein-ph");
        Layers.assertRefused(() -> fit(patients(1), FORMULA, "family", "poisson"), "not for times");
        Layers.assertRefused(
                () -> fit(patients(1), FORMULA, "family", "bernstein-ph", "method", "inla"), "These can: mcmc.");
        Layers.assertRefused(
                () -> curves(fit(patients(1), FORMULA, "family", "cox").get("model"), "701"),
                "after the last one observed");
    }
}
