package org.posterra.families;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.posterra.model.Catalogue;
import org.posterra.model.data.Table;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.OfEvents;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.LinkMoments;
import org.posterra.model.predictive.NewObservation;
import org.posterra.model.predictive.ObservationTable;
import org.posterra.model.predictive.Predictive;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class FamiliesTest {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();

    static Stream<Object[]> familiesAndLinks() {
        return CATALOGUE.families().stream()
                .filter(family -> !family.isSurvival() && !(family instanceof OfEvents))
                .flatMap(family -> family.links().stream().map(link -> new Object[] {family.name(), link}));
    }

    /** One observation of each count from 0 to n, out of n. */
    private static Likelihood everyCount(String name, Link link, int n, double theta) {
        double[] values = IntStream.rangeClosed(0, n).asDoubleStream().toArray();
        return likelihood(name, link, values, n, theta);
    }

    private static Likelihood likelihood(String name, Link link, double[] values, int n, double theta) {
        double[] trials = new double[values.length];
        Arrays.fill(trials, n);
        Response response = new Response(
                Table.at(new Sites(values, values)), "y", values, Optional.of("n"), trials, new double[values.length]);
        return CATALOGUE
                .family(name)
                .observe(response, link, new Priors(List.of()))
                .at(parameters(name, theta));
    }

    private static double[] parameters(String name, double first) {
        return switch (name) {
            case "ordbeta" -> new double[] {first, -1.5, 2};
            case "student", "tweedie", "zinegbinomial" -> new double[] {first, 0.6};
            default -> new double[] {first};
        };
    }

    @ParameterizedTest
    @MethodSource("familiesAndLinks")
    void derivativesMatchFiniteDifferences(String name, Link link) {
        double[] values =
                switch (name) {
                    case "beta" -> new double[] {0.001, 0.3, 0.6, 0.99};
                    case "ordbeta" -> new double[] {0, 0.3, 0.99, 1};
                    case "gamma", "lognormal" -> new double[] {0.2, 1, 25, 60};
                    default -> new double[] {0, 1, 25, 60};
                };
        double[] at = new double[4];
        double[] up = new double[4];
        double[] down = new double[4];
        for (double theta : new double[] {-3, 1, 9}) {
            Likelihood likelihood = likelihood(name, link, values, 60, theta);
            for (double eta : new double[] {-30, -6, -1, 0.3, 2, 5}) {
                for (int row = 0; row < values.length; row++) {
                    likelihood.derivatives(row, eta, at);
                    likelihood.derivatives(row, eta + 1e-5, up);
                    likelihood.derivatives(row, eta - 1e-5, down);
                    assertThat(at[0]).isCloseTo(likelihood.logDensity(row, eta), within(1e-9));
                    for (int order = 1; order < 4; order++) {
                        assertThat(at[order])
                                .as("order %d at eta %s, theta %s, row %d", order, eta, theta, row)
                                .isCloseTo(
                                        (up[order - 1] - down[order - 1]) / 2e-5,
                                        within(1e-5 * (10 + Math.abs(at[order]))));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"zipoisson,LOG", "zinegbinomial,LOG", "zibinomial,LOGIT", "hurdle-poisson,LOG", "hurdle-negbinomial,LOG"
    })
    void aFamilyWithAPartForZerosAddsUpToItsDistributionAndMean(String name, Link link) {
        Likelihood likelihood = everyCount(name, link, 200, 0.5);
        Outcome outcome = outcome(name, link, 0.5);
        double total = 0;
        double mean = 0;
        for (int y = name.startsWith("hurdle") ? 1 : 0; y <= 200; y++) {
            total += Math.exp(likelihood.logDensity(y, -0.3));
            mean += y * Math.exp(likelihood.logDensity(y, -0.3));
            assertThat(likelihood.cdf(y, -0.3)).isCloseTo(total, within(1e-8));
            assertThat(outcome.cdf(y, -0.3, 200)).isCloseTo(total, within(1e-8));
        }
        assertThat(total).isCloseTo(1, within(1e-9));
        assertThat(outcome.curve().mean(-0.3) * (link == Link.LOG ? 1 : 200)).isCloseTo(mean, within(1e-7));
    }

    @ParameterizedTest
    @MethodSource("familiesAndLinks")
    void extremePredictorsGiveNoNaN(String name, Link link) {
        Likelihood likelihood = likelihood(
                name,
                link,
                name.matches("(ord)?beta|gamma|lognormal") ? new double[] {0.1, 0.5, 0.9} : new double[] {0, 3, 7, 1},
                7,
                1);
        double[] out = new double[4];
        for (double eta : new double[] {-400, -40, 40, 400}) {
            for (int row = 0; row < 3; row++) {
                likelihood.derivatives(row, eta, out);
                assertThat(Arrays.stream(out).noneMatch(Double::isNaN))
                        .as("eta %s", eta)
                        .isTrue();
                assertThat(likelihood.cdf(row, eta)).isBetween(0.0, 1.0);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "binomial,LOGIT,40,0",
        "binomial,PROBIT,40,0",
        "binomial,CLOGLOG,40,0",
        "poisson,LOG,40,0",
        "negbinomial,LOG,400,-1",
        "negbinomial,LOG,40,25",
        "betabinomial,LOGIT,40,-1",
        "betabinomial,PROBIT,40,1.1",
        "betabinomial,CLOGLOG,3000,3",
        "betabinomial,LOGIT,40,30"
    })
    void countsHaveTheirStatedMomentsAndDistributionFunction(String name, Link link, int n, double theta) {
        double eta = -0.4;
        double mu = link.invert(eta);
        double g = Math.exp(theta);
        double mean = link == Link.LOG ? mu : n * mu;
        double variance =
                switch (name) {
                    case "poisson" -> mu;
                    case "negbinomial" -> mu + mu * mu / g;
                    case "binomial" -> n * mu * (1 - mu);
                    default -> n * mu * (1 - mu) * (n + g) / (1 + g);
                };
        Likelihood likelihood = everyCount(name, link, n, theta);
        double[] moments = new double[3];
        for (int y = 0; y <= n; y++) {
            double mass = Math.exp(likelihood.logDensity(y, eta));
            moments[0] += mass;
            moments[1] += mass * y;
            moments[2] += mass * (y - mean) * (y - mean);
            assertThat(likelihood.cdf(y, eta)).isCloseTo(moments[0], within(n > 2000 ? 1e-3 : 1e-9));
        }
        assertThat(moments).containsExactly(new double[] {1, mean, variance}, within(1e-8 * (1 + variance)));
        assertThat(link.apply(mu)).isCloseTo(eta, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"beta,LOGIT,1", "beta,CLOGLOG,1", "gamma,LOG,8"})
    void densitiesHaveTheirStatedMomentsAndDistributionFunction(String name, Link link, double top) {
        double step = top / 20_000;
        double[] y =
                IntStream.range(0, 20_000).mapToDouble(k -> (k + 0.5) * step).toArray();
        double mu = link.invert(-0.4);
        Likelihood likelihood = likelihood(name, link, y, 1, Math.log(9));
        double[] moments = new double[3];
        for (int k = 0; k < y.length; k++) {
            double mass = step * Math.exp(likelihood.logDensity(k, -0.4));
            assertThat(likelihood.cdf(k, -0.4)).isCloseTo(moments[0] + mass / 2, within(1e-6));
            moments[0] += mass;
            moments[1] += mass * y[k];
            moments[2] += mass * (y[k] - mu) * (y[k] - mu);
        }
        assertThat(moments)
                .containsExactly(
                        new double[] {1, mu, name.equals("beta") ? mu * (1 - mu) / 10 : mu * mu / 9}, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({
        "binomial,LOGIT,0.3,290",
        "betabinomial,PROBIT,0.3,290",
        "poisson,LOG,6,410",
        "poisson,LOG,1,2",
        "negbinomial,LOG,4,60",
        "beta,LOGIT,-2,0.05",
        "gamma,LOG,1,3",
        "gaussian,IDENTITY,1,3",
        "student,IDENTITY,1,6",
        "lognormal,LOG,1,9",
        "tweedie,LOG,1,2",
        "tweedie,LOG,1,0.001",
        "tweedie,LOG,5,120",
        "ordbeta,LOGIT,-0.5,0.3"
    })
    void drawsFollowTheDistributionFunction(String name, Link link, double eta, double value) {
        Likelihood likelihood = likelihood(name, link, new double[] {value, 2 * value > 500 ? 0 : 2 * value}, 500, 1);
        SplittableRandom random = new SplittableRandom(1);
        long below = DoubleStream.generate(() -> likelihood.sample(0, eta, random))
                .limit(40_000)
                .filter(y -> y <= value)
                .count();
        assertThat(below / 40_000.0).isCloseTo(likelihood.cdf(0, eta), within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"0.01,0", "1,0", "3,0", "0.5,400", "4,400", "2,3"})
    void aPredictiveMatchesAFineIntegral(double variance, double count) {
        double[] y = {count, 1};
        Response response = new Response(Table.at(new Sites(y, y)), "y", y, Optional.empty(), y, new double[2]);
        Observations observations = CATALOGUE.family("poisson").observe(response, Link.LOG, new Priors(List.of()));
        Likelihood likelihood = observations.at(new double[0]);
        double mean = Math.log(count + 1) - 0.7;
        double density = 0;
        double pit = 0;
        for (double z = -8; z < 8; z += 0.002) {
            double weight = 0.002 * Math.exp(Normal.logDensity(z));
            density += weight * Math.exp(likelihood.logDensity(0, mean + z * Math.sqrt(variance)));
            pit += weight * likelihood.cdf(0, mean + z * Math.sqrt(variance));
        }
        Predictive predictive = new Predictive(observations, likelihood, 0, mean, variance);
        assertThat(predictive.logDensity(predictive.peak())).isCloseTo(Math.log(density), within(1e-3));
        assertThat(predictive.pit(predictive.peak())).isCloseTo(pit, within(5e-3));
    }

    private static Outcome outcome(String name, Link link, double theta) {
        return CATALOGUE
                .family(name)
                .outcome(link, Outcome.Expectation.at(parameters(name, theta)))
                .orElseThrow();
    }

    /** The density is integrated on the scale of the link, and the masses at the ends are added. */
    @ParameterizedTest
    @CsvSource({
        "tweedie,LOG,1,1,-45,6",
        "tweedie,LOG,3,-2,-45,6",
        "tweedie,LOG,-2,0,-45,6",
        "tweedie,LOG,9,-4,8,10",
        "lognormal,LOG,1,-0.5,-6,9",
        "ordbeta,LOGIT,0.7,2,-20,20",
        "student,IDENTITY,2,0,-2000,2004",
        "gamma,LOG,1,9,0,2"
    })
    void aDensityItsOutcomeAndItsMeanAgree(String name, Link link, double eta, double theta, double from, double to) {
        int count = 60_000;
        double step = (to - from) / count;
        double[] y = Vectors.join(
                IntStream.range(0, count)
                        .mapToDouble(k -> link.invert(from + (k + 0.5) * step))
                        .toArray(),
                name.equals("ordbeta")
                        ? new double[] {0, 1}
                        : name.equals("tweedie") ? new double[] {0} : new double[0]);
        Likelihood likelihood = likelihood(name, link, y, 1, theta);
        Outcome outcome = outcome(name, link, theta);
        double total = y.length > count ? Math.exp(likelihood.logDensity(count, eta)) : 0;
        double mean = 0;
        for (int k = 0; k < count; k++) {
            double end = link.invert(from + (k + 1) * step);
            double mass = (end - link.invert(from + k * step)) * Math.exp(likelihood.logDensity(k, eta));
            total += mass;
            mean += mass * y[k];
            if (k % 50 == 0) {
                assertThat(outcome.cdf(end, eta, 1)).as("at %s", end).isCloseTo(total, within(1e-3));
            }
        }
        double atOne = y.length > count + 1 ? Math.exp(likelihood.logDensity(count + 1, eta)) : 0;
        assertThat(total + atOne).isCloseTo(1, within(1e-4));
        assertThat(outcome.curve().mean(eta)).isCloseTo(mean + atOne, withinPercentage(0.02));
    }

    @ParameterizedTest
    @CsvSource({"poisson,LOG,4,0", "negbinomial,LOG,3,1", "binomial,PROBIT,0.2,0", "betabinomial,LOGIT,-0.4,2"})
    void aCountsOutcomeSumsItsMasses(String name, Link link, double eta, double theta) {
        Likelihood likelihood = everyCount(name, link, 150, theta);
        double total = 0;
        for (int y = 0; y <= 150; y++) {
            total += Math.exp(likelihood.logDensity(y, eta));
            assertThat(outcome(name, link, theta).cdf(y + 0.5, eta, 150))
                    .isCloseTo(total, within(name.equals("betabinomial") ? 2e-3 : 1e-8));
        }
    }

    /** Against many draws, with eta both better and worse known than the noise. */
    @ParameterizedTest
    @CsvSource({
        "gaussian,IDENTITY,3,2,0",
        "student,IDENTITY,3,0.1,0",
        "student,IDENTITY,-40,30,0",
        "lognormal,LOG,2,0.7,-1",
        "gamma,LOG,2,0.9,6",
        "gamma,LOG,-3,0.1,-1",
        "tweedie,LOG,0.3,0.8,0.5",
        "tweedie,LOG,4.1,0.3,0",
        "beta,LOGIT,0.6,1.2,5",
        "ordbeta,LOGIT,0.9,0.5,2",
        "poisson,LOG,7.3,0.6,0",
        "negbinomial,LOG,-0.9,1.1,1",
        "betabinomial,LOGIT,-1.1,0.4,2",
        "binomial,LOGIT,2,1.5,0"
    })
    void aNewObservationFallsWhereItsTableSays(String name, Link link, double mean, double sd, double theta) {
        Likelihood likelihood = likelihood(name, link, CATALOGUE.family(name).samples(), 30, theta);
        SplittableRandom random = new SplittableRandom(2);
        double[] draws = DoubleStream.generate(() -> likelihood.sample(0, mean + sd * random.nextGaussian(), random))
                .limit(100_000)
                .sorted()
                .toArray();
        Outcome outcome = outcome(name, link, theta);
        NewObservation next = new NewObservation(outcome, mean, sd, 30);
        ObservationTable.Reader reader = new ObservationTable(outcome).reader();
        double threshold = draws[70_000];

        assertThat(reader.lower(next)).isBetween(draws[2250], draws[2750]);
        assertThat(reader.upper(next)).isBetween(draws[97_250], draws[97_750]);
        assertThat(reader.exceedance(next, threshold))
                .isCloseTo(Arrays.stream(draws).filter(y -> y > threshold).count() / 1e5, within(0.006));
    }

    @Test
    void aMeanThatIsCutAtZeroHasTheMomentsOfTheCutNormal() {
        double[] cut = new SplittableRandom(3)
                .doubles(400_000)
                .map(u -> Math.max(0, 0.5 + 2 * Normal.quantile(u)))
                .toArray();
        LinkMoments moments = new LinkMoments(MeanCurve.notNegative()).compute(0.5, 2);

        assertThat(moments.mean()).isCloseTo(StatUtils.mean(cut), within(0.007));
        assertThat(moments.sd()).isCloseTo(Math.sqrt(StatUtils.variance(cut)), within(0.007));
    }
}
