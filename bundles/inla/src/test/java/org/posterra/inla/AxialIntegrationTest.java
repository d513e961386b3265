package org.posterra.inla;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.Progress;
import org.posterra.model.Estimate;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.numeric.Vectors;

class AxialIntegrationTest {
    @ParameterizedTest
    @CsvSource({
        "m ~ z + spde(nodes=400), gaussian",
        "y ~ z + spde(nodes=400), betabinomial",
        "y ~ z + spde(nodes=400), binomial"
    })
    void agreesWithTheFullDesignWhereThePosteriorIsNarrow(String formula, String family) {
        Model first = Simulated.model(formula, family, Simulated.table(4000, 1), "spde.range=lognormal(0,0.05)");
        Inference full = new Inla().estimate(first, new Options(Map.of("integration", "ccd")), Progress.NONE);

        Inference lean = new Inla().estimate(first, new Options(Map.of("integration", "axes")), Progress.NONE);

        Model model = full.model();
        for (Estimate expected : full.parameters()) {
            Estimate got = Simulated.parameter(lean, expected.name());
            assertThat(new double[] {got.q50(), got.q025() / 3, got.q975() / 3})
                    .as(got.name())
                    .containsExactly(
                            new double[] {expected.q50(), expected.q025() / 3, expected.q975() / 3},
                            within(0.25 * expected.sd()));
        }
        double[] sd = Vectors.map(model.matrix().quadraticForms(full.posterior().covariance()), Math::sqrt);
        double[] leanSd = Vectors.map(
                lean.model().matrix().quadraticForms(lean.posterior().covariance()), Math::sqrt);
        double[] gap = Vectors.plus(
                model.eta(full.posterior().mean()),
                -1,
                model.eta(lean.posterior().mean()));
        assertThat(Vectors.largest(Vectors.map(gap, sd, (a, b) -> a / b))).isLessThan(0.1);
        assertThat(Vectors.largest(Vectors.map(leanSd, sd, (a, b) -> a / b - 1)))
                .isLessThan(0.06);
    }
}
