package org.posterra.fitting.building;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.InputException;
import org.posterra.model.FixedEffects;
import org.posterra.model.Model;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;

class PriorsTest {
    /** The prior probability that the natural value is below a limit, by the midpoint rule on the internal scale. */
    private static double below(Hyperparameter parameter, double limit) {
        double step = (Math.log(limit) + 60) / 400_000;
        return IntStream.range(0, 400_000)
                .mapToDouble(k -> step * Math.exp(parameter.logPrior().applyAsDouble(-60 + (k + 0.5) * step)))
                .sum();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u.sigma=pc(0.5,0.01)       | 0.5 | 0.99",
                "u.sigma=lognormal(0,2.5)   | 1   | 0.5",
                "u.sigma=normal(0,4)        | 2   | 0.682689",
                "u.precision=gamma(1,2)     | 2   | 0.606531",
                "u.variance = Gamma(1, 0.5) | 2   | 0.864665"
            })
    void aPriorOnSigmaMeansWhatItSays(String setting, double limit, double probability) {
        Hyperparameter sigma = new Priors(List.of(setting)).sigma("u", Prior.pc(1, 0.5), 1);
        assertThat(below(sigma, limit)).isCloseTo(probability, within(1e-5));
        assertThat(below(sigma, 1e9)).isCloseTo(1, within(1e-5));
    }

    @Test
    void thePcPriorOfARangeBoundsItFromBelow() {
        Hyperparameter range = new Priors(List.of("r=pc(20000,0.05)")).range("r", Prior.pc(1, 0.5), 1);
        assertThat(below(range, 20_000)).isCloseTo(0.05, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "pc(1,0.05)                | NAME=PRIOR",
                "iid(g).sigma=cauchy(0,1)  | is not one of",
                "iid(g).sigma=pc(1,5)      | between 0 and 1",
                "fixed=normal(0,-1)        | above zero",
                "fixed=gamma(1,1)          | must be normal",
                "iid(g).sigmaa=pc(1,0.1)   | Did you mean 'iid(g).sigma'",
                "spde.range=pc(1,0.1)      | not in this model",
                "iid(g).precision=pc(1,.1) | use gamma",
            })
    void aBadPriorIsExplained(String setting, String message) {
        assertThatThrownBy(() -> Models.build("y ~ a + iid(g)", "poisson", Models.table(), setting))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSetPriorIsOnTheCoefficientsAsGiven() {
        FixedEffects fixed = Models.build(
                        "y ~ a + g", "poisson", Models.table(), "fixed=normal(1,1000)", "a=normal(-2,4)")
                .model()
                .fixed();
        double[][] covariance =
                Dense.eigen(Models.dense(Models.precision(fixed))).rebuild(value -> 1 / value);
        double[][] expected = {{1000, 0, 0}, {0, 4, 0}, {0, 0, 1000}};
        for (int j = 0; j < 3; j++) {
            assertThat(fixed.contrasts()
                            .times(Dense.times(covariance, fixed.contrasts().denseRow(j))))
                    .containsExactly(expected[j], within(1e-7));
        }
        assertThat(fixed.contrasts().times(fixed.mean())).containsExactly(new double[] {1, -2, 1}, within(1e-9));
    }

    @Test
    void theDefaultPriorOfEtaIgnoresTheCovariatesOriginAndUnit() {
        Table years = Models.table()
                .with(
                        "a",
                        Column.of(Arrays.stream(Models.table().numbers("a"))
                                .map(a -> 2000 + a / 12)
                                .toArray()));
        assertThat(priorVariances(years)).containsExactly(priorVariances(Models.table()), within(1e-3));
    }

    private static double[] priorVariances(Table table) {
        Model model = Models.build("y ~ a*g", "poisson", table).model();
        double[][] precision = Models.dense(Models.precision(model.fixed()));
        return IntStream.range(0, 8)
                .mapToObj(model.matrix()::denseRow)
                .mapToDouble(row -> Vectors.dot(row, Dense.solve(precision, row)))
                .toArray();
    }
}
