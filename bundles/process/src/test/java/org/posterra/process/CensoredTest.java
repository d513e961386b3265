package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.numeric.Normal;
import org.posterra.numeric.RisingFactorial;
import org.posterra.numeric.Vectors;

/** Limits in a response, against the survival families, quadrature and plain sums. */
class CensoredTest {
    private static SimpleFeatureCollection layer(DoubleUnaryOperator ofNormal, double below, double above) {
        Random random = new Random(2);
        return Layers.layer(
                Layers.UTM,
                IntStream.range(0, 120)
                        .mapToObj(k -> {
                            double z = random.nextGaussian();
                            double value = ofNormal.applyAsDouble(0.6 * z + random.nextGaussian());
                            return Layers.row(
                                    Layers.point(Layers.LEFT + k, Layers.BOTTOM + k % 7),
                                    "z",
                                    z,
                                    "v",
                                    value < below
                                            ? "< " + Column.label(below)
                                            : value > above ? ">" + Column.label(above) : Column.label(value),
                                    "low",
                                    value < below ? 0 : Math.min(above, value),
                                    "high",
                                    value > above ? Double.NaN : Math.max(below, value));
                        })
                        .toList());
    }

    private static JsonObject fit(
            SimpleFeatureCollection data, String formula, String family, String method, Object... more) {
        return Layers.json(Layers.run(
                        "Fit",
                        Stream.concat(
                                        Stream.of("data", data, "formula", formula, "family", family, "method", method),
                                        Stream.of(more))
                                .toArray())
                .get("summary"));
    }

    private static JsonObject parameter(JsonObject summary, String name) {
        return summary.objects("parameters").stream()
                .filter(one -> one.text("name").equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aCensoredLognormalIsTheSurvivalFamilyOnIntervals() {
        SimpleFeatureCollection data = layer(Math::exp, 0.6, 3);
        JsonObject ours = fit(data, "v ~ z", "lognormal", "laplace");
        JsonObject theirs = fit(data, "Interval(low, high) ~ z", "lognormal-aft", "laplace");
        assertThat(ours.object("criteria").number("logLikelihood"))
                .isCloseTo(theirs.object("criteria").number("logLikelihood"), within(1e-5));
        for (String what : List.of("mean", "sd")) {
            assertThat(parameter(ours, "z").number(what))
                    .isCloseTo(parameter(theirs, "z").number(what), within(1e-3));
        }
        assertThat(ours.texts("warnings")).anyMatch(warning -> warning.contains("fitted as censored"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"inla", "mcmc"})
    void aCensoredGaussianHasThePosteriorOfQuadrature(String method) {
        SimpleFeatureCollection data = layer(z -> 1000 * z, 200, 1500);
        List<SimpleFeature> rows = Layers.features(data);
        double[] sums = new double[3];
        for (double mean = -1200; mean < 1200; mean += 12) {
            for (double sigma = 600; sigma < 2600; sigma += 20) {
                double log = 500 - sigma / 1000 - mean * mean / 2e7;
                for (SimpleFeature row : rows) {
                    String text = (String) row.getAttribute("v");
                    log += text.startsWith("<")
                            ? Normal.logCdf((200 - mean) / sigma)
                            : text.startsWith(">")
                                    ? Normal.logCdf((mean - 1500) / sigma)
                                    : Normal.logDensity((Double.parseDouble(text) - mean) / sigma) - Math.log(sigma);
                }
                Vectors.addScaled(sums, Math.exp(log), new double[] {1, mean, mean * mean});
            }
        }
        double mean = sums[1] / sums[0];
        double sd = Math.sqrt(sums[2] / sums[0] - mean * mean);
        JsonObject ours = parameter(
                fit(
                        data,
                        "v ~ 1",
                        "gaussian",
                        method,
                        "prior",
                        List.of("fixed=normal(0,1e7)", "family.sigma=gamma(1,0.001)")),
                Fit.INTERCEPT);
        assertThat(ours.number("mean")).isCloseTo(mean, within(0.1 * sd));
        assertThat(ours.number("sd")).isCloseTo(sd, withinPercentage(8));
    }

    @Test
    void censoredCountsHaveTheLikelihoodOfTheirSums() {
        SimpleFeatureCollection data = layer(z -> Math.floor(Math.max(0, 6 + 2 * z)), 5, 9);
        JsonObject ours = fit(data, "v ~ 1", "poisson", "laplace");
        DoubleUnaryOperator likelihood = eta -> Layers.features(data).stream()
                .map(row -> (String) row.getAttribute("v"))
                .mapToDouble(text -> Math.log(IntStream.range(0, 80)
                        .filter(y -> text.startsWith("<")
                                ? y < 5
                                : text.startsWith(">") ? y > 9 : y == Integer.parseInt(text))
                        .mapToDouble(y -> Math.exp(y * eta - Math.exp(eta) - RisingFactorial.logFactorial(y)))
                        .sum()))
                .sum();
        double eta = parameter(ours, Fit.INTERCEPT).number("mean");
        double top = likelihood.applyAsDouble(eta);
        double error = parameter(ours, Fit.INTERCEPT).number("sd");
        assertThat(ours.object("criteria").number("logLikelihood")).isCloseTo(top, within(1e-6));
        assertThat(DoubleStream.of(-0.1, 0.1)
                        .map(step -> top - likelihood.applyAsDouble(eta + step * error))
                        .toArray())
                .containsExactly(new double[] {0.005, 0.005}, within(1e-4));
    }

    @Test
    void whatCannotUseALimitSaysSo() {
        SimpleFeatureCollection data = layer(Math::exp, 0.6, 3);
        Layers.assertRefused(() -> fit(data, "log(v) ~ 1", "gaussian", "inla"), "censored", "plain attribute");
        Layers.assertRefused(() -> fit(data, "v ~ 1", "delta-gamma", "inla"), "delta-gamma", "censored");
        Layers.assertRefused(
                () -> Layers.run("CrossValidate", "data", data, "formula", "v ~ 1", "family", "gamma"), "censored");
    }
}
