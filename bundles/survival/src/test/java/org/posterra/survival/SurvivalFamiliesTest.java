package org.posterra.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Catalogue;
import org.posterra.model.data.Table;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.family.Times;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Differentiable;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class SurvivalFamiliesTest {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();
    private static final double NEVER = Double.POSITIVE_INFINITY;

    /** Exact, right-, left- and interval-censored, and then three of those with late entry. */
    private static final Times TIMES =
            new Times(new double[] {3, 8, 0, 2, 5, 6, 4}, new double[] {3, NEVER, 4, 7, 5, NEVER, 9}, new double[] {
                0, 0, 0, 0, 1, 2, 4
            });

    static Stream<Object[]> families() {
        return CATALOGUE.families().stream()
                .filter(family -> family.isSurvival() && !family.name().equals("cox"))
                .flatMap(family -> (family.options().isEmpty()
                                ? Stream.of("")
                                : Stream.of("weibull", "loglogistic", "lognormal"))
                        .map(centre -> new Object[] {family.name(), centre}));
    }

    private static Observations observe(String family, String centre, Times times) {
        double[] zeros = new double[times.size()];
        Response response = new Response(
                Table.at(new Sites(zeros, zeros)), "t", zeros, Optional.empty(), zeros, zeros, Optional.of(times));
        return CATALOGUE
                .family(family)
                .with(Map.of("centre", centre))
                .observe(response, Link.LOG, new Priors(List.of()));
    }

    private static double[] theta(String family) {
        return family.startsWith("bernstein")
                ? Vectors.join(
                        new double[] {-1.4, -0.2, -0.5},
                        new Random(1).doubles(15, -3, 12).toArray())
                : new double[] {0.3};
    }

    /** From the definitions, with the library's incomplete beta function. */
    private static double survival(String family, String centre, double time, double eta) {
        double[] theta = theta(family);
        if (!family.startsWith("bernstein")) {
            double power = Math.exp(eta) * Math.pow(time / Math.exp(StatUtils.mean(TIMES.logs())), Math.exp(theta[0]));
            return family.equals("weibull-ph")
                    ? Math.exp(-power)
                    : family.equals("loglogistic-po")
                            ? 1 / (1 + power)
                            : Normal.cdf((eta - Math.log(time)) * Math.exp(theta[0]));
        }
        double u = Math.pow(Math.exp(theta[0] - (family.endsWith("aft") ? eta : 0)) * time, Math.exp(theta[1]));
        double s = centre.equals("weibull")
                ? Math.exp(-u)
                : centre.equals("loglogistic") ? 1 / (1 + u) : Normal.cdf(-Math.log(u));
        double base = IntStream.rangeClosed(1, 15)
                .mapToDouble(j -> BernsteinCurve.weights(theta)[j - 1] * Beta.regularizedBeta(s, j, 16 - j))
                .sum();
        return family.endsWith("ph")
                ? Math.pow(base, Math.exp(eta))
                : family.endsWith("po") ? base / (base + Math.exp(eta) * (1 - base)) : base;
    }

    @ParameterizedTest
    @MethodSource("families")
    void everyKindOfObservationHasItsDefinedLikelihoodAndDerivatives(String family, String centre) {
        Observations observations = observe(family, centre, TIMES);
        Likelihood likelihood = observations.at(theta(family));
        Baseline baseline = observations.baseline().orElseThrow();
        double[][] jets = new double[3][4];
        for (double eta : new double[] {-0.8, 0.3, 1.5}) {
            DoubleUnaryOperator s = time -> time == 0 ? 1 : time == NEVER ? 0 : survival(family, centre, time, eta);
            assertThat(1 - baseline.link().invert(baseline.score(baseline.level(theta(family)), eta, Math.log(6))))
                    .isCloseTo(s.applyAsDouble(6), within(1e-10));
            for (int row = 0; row < TIMES.size(); row++) {
                double half = TIMES.isExact(row) ? 1e-4 : 0;
                double mass = (s.applyAsDouble(TIMES.left()[row] - half) - s.applyAsDouble(TIMES.right()[row] + half))
                        / (half > 0 ? 2 * half : 1);
                for (int k = 0; k < 3; k++) {
                    likelihood.derivatives(row, eta + (k - 1) * 1e-5, jets[k]);
                }
                assertThat(jets[1][0])
                        .as("row %d", row)
                        .isCloseTo(Math.log(mass / s.applyAsDouble(TIMES.entry()[row])), within(1e-6));
                assertThat(Arrays.copyOfRange(jets[1], 1, 4))
                        .containsExactly(
                                Arrays.copyOf(Vectors.scaled(Vectors.plus(jets[2], -1, jets[0]), 5e4), 3),
                                within(1e-4));
                assertThat(likelihood.cdf(row, eta))
                        .isCloseTo(
                                1 - s.applyAsDouble(TIMES.right()[row]) / s.applyAsDouble(TIMES.entry()[row]),
                                within(1e-9));
            }
        }
        Random random = new Random(1);
        assertThat(DoubleStream.generate(() -> likelihood.sample(4, 0.3, random))
                                .limit(2000)
                                .filter(time -> time <= 5)
                                .count()
                        / 2000.0)
                .isCloseTo(likelihood.cdf(4, 0.3), within(0.035));
    }

    @ParameterizedTest
    @CsvSource({"bernstein-ph,weibull", "bernstein-po,lognormal", "bernstein-aft,loglogistic"})
    void theSamplersOwnLikelihoodAndPriorHaveTheRightValueAndGradient(String family, String centre) {
        BernsteinObservations observations = (BernsteinObservations) observe(family, centre, TIMES);
        double[] eta = new Random(2).doubles(TIMES.size(), -1, 1).toArray();
        double[] theta = Vectors.join(theta(family), 0.3);
        BernsteinScore score =
                new BernsteinScore((BernsteinBaseline) observations.baseline().orElseThrow(), TIMES, eta);

        assertThat(score.start(theta).value())
                .isCloseTo(observations.at(theta).total(Vectors.map(eta, own -> own + 0.3)), within(1e-9));
        for (Differentiable function : List.<Differentiable>of(score, observations::logPrior)) {
            for (int j = 0; j < theta.length; j++) {
                double[] step = Vectors.replaced(new double[theta.length], new int[] {j}, new double[] {1e-5});
                assertThat(function.start(theta).gradient()[j])
                        .isCloseTo(
                                (function.start(Vectors.plus(theta, 1, step)).value()
                                                - function.start(Vectors.plus(theta, -1, step))
                                                        .value())
                                        / 2e-5,
                                within(1e-5));
            }
        }
    }

    /** Times censored at once say nothing, so the sampler must return the prior: alpha exponential, and E w^2 = (alpha + 1) / (J (J alpha + 1)). */
    @Test
    void withNoInformationTheSamplerReturnsThePrior() {
        Observations observations = observe(
                "bernstein-ph",
                "loglogistic",
                new Times(new double[] {1, 3}, new double[] {NEVER, NEVER}, new double[] {1, 3}));
        Observations.Sampler sampler = observations.sampler().orElseThrow();
        double[] theta = observations.hyperparameters().stream()
                .mapToDouble(Hyperparameter::start)
                .toArray();
        Random random = new Random(3);
        double[] sums = new double[3];
        for (int k = -1000; k < 20_000; k++) {
            theta = Arrays.copyOf(
                    sampler.step(theta, new double[2], Optional.empty(), 1 + k / 1000.0, random), theta.length);
            double alpha = Math.exp(theta[2]);
            double[] weights = BernsteinCurve.weights(theta);
            Vectors.addScaled(sums, k < 0 ? 0 : 1 / 20_000.0, new double[] {
                alpha, alpha < 0.3 ? 1 : 0, Vectors.dot(weights, weights) * (15 * alpha + 1) / (alpha + 1)
            });
        }

        assertThat(sums).containsExactly(new double[] {1, 1 - Math.exp(-0.3), 1}, within(0.06));
    }

    /** The deviances that spBayesSurv gives at stored values of every parameter. */
    @ParameterizedTest
    @CsvSource({"ph,weibull,ph-icar", "po,weibull,po-icar", "po,loglogistic,po-icar-loglogistic"})
    @EnabledIfSystemProperty(named = "reference.data", matches = ".+")
    void theLeukaemiaDeviancesAreReproduced(String model, String centre, String name) throws IOException {
        Path data = Path.of(System.getProperty("reference.data"));
        JsonObject reference =
                Json.parse(Files.readString(data.resolveSibling("reference").resolve("leukaemia-" + name + ".json")));
        JsonObject check = reference.object("devianceCheck");
        List<List<String>> lines = Files.readAllLines(data.resolve("leukaemia/leukaemia.csv")).stream()
                .map(line -> List.of(line.split(",")))
                .toList();
        Function<String, double[]> column = heading -> lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.get(lines.get(0).indexOf(heading))))
                .toArray();
        double[] eta =
                Vectors.map(column.apply("district"), district -> check.numbers("frailties")[(int) district - 1]);
        for (String covariate : check.object("beta").names()) {
            Vectors.addScaled(
                    eta,
                    check.object("beta").number(covariate),
                    Vectors.map(
                            column.apply(covariate),
                            value -> value - reference.object("covariateMeans").number(covariate)));
        }
        Times times = new Times(
                column.apply("time"),
                Vectors.map(column.apply("time"), column.apply("cens"), (time, died) -> died == 1 ? time : NEVER),
                new double[eta.length]);
        double[] theta = Vectors.join(
                Vectors.join(check.numbers("theta"), 0),
                Vectors.map(check.numbers("weights"), weight -> Math.log(Math.expm1(weight))));

        assertThat(-2 * observe("bernstein-" + model, centre, times).at(theta).total(eta))
                .isCloseTo(check.number("deviance"), within(1e-3));
    }
}
