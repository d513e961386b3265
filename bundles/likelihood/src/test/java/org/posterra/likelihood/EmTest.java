package org.posterra.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.Progress;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

class EmTest {
    private static final String FORMULA = "y ~ z + grf()";
    private static final Table TABLE = Counts.table(80, 2);
    private static final double[] PARAMETERS = {0.2, 0.4, 0.5, -0.1};

    private static Fit fit(String method, Table table, String... options) {
        return Counts.fit(
                method,
                FORMULA,
                "binomial",
                table,
                IntStream.range(0, options.length / 2)
                        .boxed()
                        .collect(Collectors.toMap(k -> options[2 * k], k -> options[2 * k + 1])));
    }

    @ParameterizedTest
    @ValueSource(strings = {"grf()", "grf(model=powered, power=1.4)"})
    void scoresAndHessiansMatchFiniteDifferences(String term) {
        Glmm glmm = Glmm.of(Counts.model("y ~ z + " + term, "binomial", TABLE));
        Pairs pairs = Pairs.of(glmm, OptionalDouble.of(2), OptionalInt.empty(), 1);

        for (Expected expected : List.of(
                new PairPosteriors(glmm, pairs, false, PARAMETERS).expect(PARAMETERS),
                DrawnMoments.of(glmm, new JointMode(glmm, PARAMETERS).find(PARAMETERS, 1e-6), new Random(1)))) {
            Expected.Local local = expected.expand(PARAMETERS);
            assertThat(local.value()).isCloseTo(expected.value(PARAMETERS), within(1e-8));
            for (int j = 0; j < 4; j++) {
                Expected.Local up = expected.expand(Vectors.plus(PARAMETERS, 1, Counts.step(4, j, 1e-4)));
                Expected.Local down = expected.expand(Vectors.plus(PARAMETERS, -1, Counts.step(4, j, 1e-4)));
                assertThat(local.score()[j]).isCloseTo((up.value() - down.value()) / 2e-4, within(1e-3));
                assertThat(local.information()[j])
                        .containsExactly(Vectors.scaled(Vectors.plus(down.score(), -1, up.score()), 5e3), within(1e-2));
            }
        }
    }

    @Test
    void aPairsProbabilityMatchesAFineGrid() {
        Glmm glmm = Glmm.of(Counts.model(FORMULA, "binomial", TABLE));
        double distance = glmm.sites().distance(0, 1);
        PairPosteriors posteriors = new PairPosteriors(
                glmm, new Pairs(new int[] {0}, new int[] {1}, new double[] {distance}, 9, 0), true, PARAMETERS);
        double[] parameters = {0.2, 0.4, Math.log(2 * distance), 0};
        double rho = Math.exp(-0.5);
        double[] trend = glmm.trend(parameters);
        Likelihood likelihood = glmm.likelihood();
        double total = 0;
        for (double u = -7; u < 7; u += 0.05) {
            for (double v = -7; v < 7; v += 0.05) {
                total += 0.0025
                        * Math.exp(Normal.logDensity(u)
                                + Normal.logDensity(v)
                                + likelihood.logDensity(0, trend[0] + u)
                                + likelihood.logDensity(1, trend[1] + rho * u + Math.sqrt(1 - rho * rho) * v));
            }
        }

        posteriors.expect(parameters);

        assertThat(posteriors.logLikelihood()).isCloseTo(Math.log(total), within(1e-5));
    }

    @Test
    void theMethodsAgreeAndSoDoTheirTwoWaysOfPredicting() {
        Fit laplace = fit("laplace", TABLE);
        Table places = Counts.table(60, 9);
        Function<Fit, Predictions> predict = fit -> new Predictor(
                        Fit.fromJson(fit.toJson(), Catalogue.fromClassPath()), Quantity.LINEAR, OptionalDouble.empty())
                .predict(places, Progress.NONE);
        Fit sampled = fit("mcemg", TABLE);

        for (Fit other : List.of(
                sampled,
                fit("qpem", TABLE),
                fit("apemg", TABLE),
                fit("apemg", TABLE, "moments", "pair", "pairsPerSite", "8"))) {
            for (Estimate estimate : laplace.parameters()) {
                assertThat(other.parameter(estimate.name()).orElseThrow().mean())
                        .as(estimate.name())
                        .isCloseTo(estimate.mean(), within((other == sampled ? 0.2 : 2) * estimate.sd()));
            }
        }
        assertThat(predict.apply(sampled).get(Statistic.ETA_MEAN))
                .containsExactly(predict.apply(laplace).get(Statistic.ETA_MEAN), within(0.03));
        assertThat(predict.apply(sampled).get(Statistic.ETA_SD))
                .containsExactly(predict.apply(laplace).get(Statistic.ETA_SD), within(0.03));
    }

    /** Naive errors would be several times smaller than either. */
    @ParameterizedTest
    @ValueSource(strings = {"full", "pair"})
    void theSandwichAgreesWithTheBootstrap(String moments) {
        Fit sandwich = fit("apemg", TABLE, "moments", moments);
        Fit bootstrap = fit("apemg", TABLE, "moments", moments, "standardErrors", "bootstrap");

        for (String name : List.of(Fit.INTERCEPT, "z", "grf.variance")) {
            assertThat(sandwich.parameter(name).orElseThrow().sd())
                    .as(name)
                    .isCloseTo(bootstrap.parameter(name).orElseThrow().sd(), withinPercentage(30));
        }
    }

    @Test
    void theLinearTimeErrorsAndModeAgreeWithTheDenseOnes() {
        Glmm glmm = Glmm.of(Counts.model(FORMULA, "binomial", Counts.table(950, 3)));
        Pairs pairs = Pairs.of(glmm, OptionalDouble.of(2), OptionalInt.empty(), 1);
        PairPosteriors posteriors = new PairPosteriors(glmm, pairs, false, PARAMETERS);
        double[] estimate = Iteration.toFixedPoint(
                        from -> posteriors.expect(from).climb(from), PARAMETERS, 100, Progress.NONE)
                .estimate();
        JointMode mode = new JointMode(glmm, estimate).find(estimate, 1e-6);
        double[][] dense = new Sandwich(glmm, estimate, mode).ofOwnPairs(pairs);

        double[][] windows = Windows.of(glmm, pairs, posteriors, estimate).covariance();

        IntStream.range(0, 4)
                .forEach(j -> assertThat(Math.sqrt(windows[j][j] / dense[j][j])).isBetween(0.6, 1.5));
        assertThat(PseudoData.local(glmm, estimate, Progress.NONE).z())
                .containsExactly(mode.data().z(), within(0.05));
    }

    @Test
    void aFieldThatSpansTheDataIsWarnedOf() {
        Table smooth =
                TABLE.with("y", Column.of(Vectors.map(TABLE.sites().x(), x -> Math.rint(10 + 8 * Math.sin(x / 1.5)))));
        assertThat(fit("apemg", smooth).summary().texts("warnings"))
                .anyMatch(warning -> warning.contains("reaches across"));
        assertThat(fit("laplace", TABLE).summary().texts("warnings")).isEmpty();
    }

    @Test
    void badInputGetsAPlainMessage() {
        Table doubled = TABLE.select(IntStream.range(0, 90).map(i -> i % 80).toArray());
        Table large = Table.at(new Sites(
                        new Random(1).doubles(3001).toArray(),
                        new Random(2).doubles(3001).toArray()))
                .beside(TABLE.select(IntStream.range(0, 3001).map(i -> i % 80).toArray()));

        assertThatThrownBy(() -> fit("apemg", TABLE, "radius", "0.001"))
                .hasMessageContainingAll("there are no pairs", "try");
        assertThatThrownBy(() -> fit("mcemg", doubled))
                .hasMessageContainingAll("10 repeat another's", "These can: apemg, laplace, qpem");
        assertThatThrownBy(() -> fit("laplace", large)).hasMessageContainingAll("3001 sites", "spde()", "apemg");
        assertThatThrownBy(() -> fit("laplace", TABLE, "radius", "2")).hasMessageContaining("--radius has no meaning");
        assertThat(fit("apemg", doubled).warnings())
                .anyMatch(warning -> warning.startsWith("10 features repeat the place"));
        assertThat(fit("qpem", TABLE, "iterations", "1").warnings())
                .anyMatch(warning -> warning.contains("did not converge"));
    }
}
