package org.posterra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.posterra.model.data.Table;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Priors;
import org.posterra.space.Sites;

class FamiliesTest {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();

    static Stream<Object[]> familiesAndLinks() {
        return CATALOGUE.families().stream()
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
                .at(new double[] {theta});
    }

    @ParameterizedTest
    @MethodSource("familiesAndLinks")
    void derivativesMatchFiniteDifferences(String name, Link link) {
        boolean proportions = name.equals("beta");
        double[] values = proportions
                ? new double[] {0.001, 0.3, 0.6, 0.99}
                : new double[] {name.equals("gamma") ? 0.2 : 0, 1, 25, 60};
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
    @MethodSource("familiesAndLinks")
    void extremePredictorsGiveNoNaN(String name, Link link) {
        Likelihood likelihood = likelihood(
                name,
                link,
                name.endsWith("beta") || name.equals("gamma") ? new double[] {0.1, 0.5, 0.9} : new double[] {0, 3, 7},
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
        "binomial,LOGIT,40,0", "binomial,PROBIT,40,0", "binomial,CLOGLOG,40,0", "poisson,LOG,40,0",
        "betabinomial,LOGIT,40,-1", "betabinomial,PROBIT,40,1.1", "betabinomial,CLOGLOG,3000,3",
                "betabinomial,LOGIT,40,30"
    })
    void countsHaveTheirStatedMomentsAndDistributionFunction(String name, Link link, int n, double theta) {
        double eta = -0.4;
        double mu = link.invert(eta);
        double g = Math.exp(theta);
        double mean = name.equals("poisson") ? mu : n * mu;
        double variance =
                name.equals("poisson") ? mu : n * mu * (1 - mu) * (name.equals("binomial") ? 1 : (n + g) / (1 + g));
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
}
