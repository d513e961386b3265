package org.posterra.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.Progress;
import org.posterra.core.json.Json;
import org.posterra.fitting.Fitter;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class McmcTest {
    /** Counts y, a measurement m and censored times t, with a covariate z, six groups g and one of half as many places in the unit square. */
    private static Table table(int rows) {
        Random random = new Random(1);
        double[] z = Variates.normals(rows, random);
        double[] eta = IntStream.range(0, rows)
                .mapToDouble(i -> 0.5 * z[i] + Math.sin(i % 6))
                .toArray();
        return Table.at(new Sites(
                                random.doubles(rows).toArray(),
                                random.doubles(rows).toArray())
                        .select(IntStream.range(0, rows).map(i -> i / 2).toArray()))
                .with("z", Column.of(z))
                .with(
                        "g",
                        Column.of(
                                IntStream.range(0, rows).mapToDouble(i -> i % 6).toArray()))
                .with("y", Column.of(Vectors.map(eta, own -> Variates.poisson(Math.exp(own - 1), random))))
                .with("m", Column.of(Vectors.map(eta, own -> own + 0.5 * random.nextGaussian())))
                .with("t", Column.of(Vectors.map(eta, own -> Math.ceil(5 * random.nextExponential() * Math.exp(-own)))))
                .with("d", Column.of(Vectors.map(eta, own -> random.nextInt(4) > 0 ? 1 : 0)));
    }

    private static Fit fit(
            String method, String formula, String family, int rows, Map<String, String> options, String... priors) {
        return new Fitter(Catalogue.fromClassPath(), Optional.of(method))
                .fit(
                        new ModelRequest(
                                Formula.parse(formula),
                                Optional.of(family),
                                Optional.empty(),
                                Optional.empty(),
                                List.of(priors),
                                Optional.empty(),
                                Optional.empty(),
                                options),
                        table(rows),
                        design -> {},
                        Progress.NONE);
    }

    private static void assertClose(Estimate got, Estimate exact) {
        assertThat(new double[] {got.q50(), got.q025() / 4, got.q975() / 4})
                .as(got.name())
                .containsExactly(
                        new double[] {exact.q50(), exact.q025() / 4, exact.q975() / 4}, within(0.1 * exact.sd()));
    }

    private static double[] grid(double from, double to, int points) {
        return IntStream.range(0, points)
                .mapToDouble(k -> from + (to - from) * k / (points - 1))
                .toArray();
    }

    /** Two sparse counts to a group make every conditional skewed. */
    @Test
    void aHierarchicalPosteriorMatchesQuadrature() {
        double[] y = table(12).numbers("y");
        double[] means = grid(-7, 4, 111);
        double[] logSigmas = grid(-7, 2.5, 96);
        double[][] marginals = {new double[111], new double[96]};
        for (int a = 0; a < 111; a++) {
            for (int b = 0; b < 96; b++) {
                double sigma = Math.exp(logSigmas[b]);
                double mass = Math.exp(-means[a] * means[a] / 8 + Math.log(0.05) / 2 * sigma) * sigma;
                for (int g = 0; g < 6; g++) {
                    double total = y[g] + y[g + 6];
                    double mean = means[a];
                    mass *= Arrays.stream(grid(-7, 7, 281))
                            .map(u ->
                                    Math.exp(-u * u / 2 + total * (mean + sigma * u) - 2 * Math.exp(mean + sigma * u)))
                            .sum();
                }
                marginals[0][a] += mass;
                marginals[1][b] += mass;
            }
        }

        Fit fit = fit("mcmc", "y ~ iid(g)", "poisson", 12, Map.of("ess", "5000"), "fixed=normal(0,4)");

        assertClose(fit.parameters().get(0), Estimate.of("", means, marginals[0]));
        assertClose(fit.parameters().get(1), Estimate.of("", Vectors.map(logSigmas, Math::exp), marginals[1]));
        assertThat(fit.summary().object("diagnostics").flag("converged")).isTrue();
    }

    @Test
    void integratingCoxsJumpsOutGivesThePartialLikelihood() {
        Table table = table(40);
        double[] z = table.numbers("z");
        double[] t = table.numbers("t");
        double[] betas = grid(-1.5, 2.5, 401);
        double[] logs = Vectors.map(
                betas,
                beta -> -beta * beta / 2
                        + IntStream.range(0, 40)
                                .filter(i -> table.numbers("d")[i] == 1)
                                .mapToDouble(i -> beta * z[i]
                                        - Math.log(IntStream.range(0, 40)
                                                .filter(j -> t[j] >= t[i])
                                                .mapToDouble(j -> Math.exp(beta * z[j]))
                                                .sum()))
                                .sum());

        assertClose(
                fit("mcmc", "Surv(t, d) ~ z", "cox", 40, Map.of("ess", "5000"), "fixed=normal(0,1)")
                        .parameters()
                        .get(0),
                Estimate.of("z", betas, Vectors.normaliseLogs(logs)));
    }

    /** Only differences between groups reach the partial likelihood, so their mean must keep its prior. */
    @Test
    void theLevelOfAFrailtyMovesWithTheBaseline() {
        Fit fit = fit("mcmc", "Surv(t, d) ~ iid(g)", "cox", 120, Map.of(), "iid(g).sigma=lognormal(0,0.0001)");

        double[] levels = fit.posterior().draw(2000, 1, (x, random) -> StatUtils.mean(x), Progress.NONE).stream()
                .mapToDouble(level -> level)
                .toArray();

        assertThat(StatUtils.variance(levels)).isCloseTo(1 / 6.0, withinPercentage(12));
        assertThat(fit.summary().object("diagnostics").integer("iterations")).isLessThan(1000);
    }

    @ParameterizedTest
    @CsvSource({
        "m ~ z + rw1(g) + grf(),gaussian",
        "'Surv(t, d) ~ z + rw1(g)',weibull-ph",
        "y ~ z + iid(g) + spde(nodes=60),poisson"
    })
    void inlaAndTheSamplerAgree(String formula, String family) {
        Fit sampled = fit("mcmc", formula, family, 48, Map.of("ess", "2000"));
        Fit approximate = fit("inla", formula, family, 48, Map.of());

        for (Estimate estimate : sampled.parameters()) {
            assertThat(approximate.parameter(estimate.name()).orElseThrow().q50())
                    .as(estimate.name())
                    .isCloseTo(estimate.q50(), within(0.2 * estimate.sd()));
        }
        assertThat(approximate.summary().object("criteria").number("dic"))
                .isCloseTo(sampled.summary().object("criteria").number("dic"), within(1.5));
    }

    @Test
    void theSeedAndNotTheThreadsFixesTheDraws() {
        Function<String, String> text = seed -> Json.write(
                fit("mcmc", "Surv(t, d) ~ z + iid(g)", "bernstein-po", 30, Map.of("seed", seed, "iterations", "20"))
                        .toJson());
        String usual = text.apply("4");
        System.setProperty("posterra.threads", "3");
        try {
            assertThat(text.apply("4"))
                    .isEqualTo(usual)
                    .isNotEqualTo(text.apply("5"))
                    .contains("THE CHAINS HAVE NOT CONVERGED in 20 iterations");
        } finally {
            System.clearProperty("posterra.threads");
        }
    }
}
