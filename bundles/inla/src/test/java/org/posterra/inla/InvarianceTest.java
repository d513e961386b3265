package org.posterra.inla;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.posterra.core.Progress;
import org.posterra.core.json.Json;
import org.posterra.model.Estimate;
import org.posterra.model.Inference;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.latent.Posterior;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;

class InvarianceTest {
    private static final String FORMULA = "y ~ z + rw1(t) + spde(nodes=300)";
    private static final Table TABLE = Simulated.table(200, 5);

    private static Inference withThreads(int threads) {
        System.setProperty("posterra.threads", Integer.toString(threads));
        try {
            return Simulated.fit(FORMULA, "betabinomial", TABLE);
        } finally {
            System.clearProperty("posterra.threads");
        }
    }

    @Test
    void threadsDoNotChangeABit() {
        Inference one = withThreads(1);
        Inference five = withThreads(5);
        assertThat(five.parameters()).isEqualTo(one.parameters());
        assertThat(five.criteria()).isEqualTo(one.criteria());
        assertThat(Json.write(five.posterior().toJson()))
                .isEqualTo(Json.write(one.posterior().toJson()));
    }

    private static double[] times(double[] values, double factor, double shift) {
        return Arrays.stream(values).map(value -> shift + factor * value).toArray();
    }

    @Test
    void defaultsDoNotDependOnUnitsOriginOrRowOrder() {
        Table other = Table.at(new Sites(
                        times(TABLE.sites().x(), 5000, -900),
                        times(TABLE.sites().y(), 5000, 70)))
                .with("m", Column.of(times(TABLE.numbers("m"), 1e4, 3e6)))
                .with("z", Column.of(times(TABLE.numbers("z"), 0.01, 50)))
                .select(IntStream.range(0, 200).map(row -> 199 - row).toArray());
        Inference first = Simulated.fit("m ~ z + spde()", "gaussian", TABLE);
        Inference second = Simulated.fit("m ~ z + spde()", "gaussian", other);
        Map.of("z", 1e6, "spde.range", 5000.0, "spde.sigma", 1e4, "family.sigma", 1e4)
                .forEach((name, factor) -> {
                    Estimate expected = Simulated.parameter(first, name);
                    assertThat(Simulated.parameter(second, name).q50() / factor)
                            .as(name)
                            .isCloseTo(expected.q50(), within(1e-3 * expected.sd()));
                });
    }

    @Test
    void drawsAndRecomputedCovariancesAgreeWithTheStoredMoments() {
        Inference fit = Simulated.fit(FORMULA, "binomial", TABLE);
        Posterior posterior = Posterior.fromJson(
                fit.posterior().toJson(), fit.model().design().bases());
        int size = posterior.mean().length;
        SparsePattern.Builder needed = new SparsePattern.Builder(size);
        IntStream.range(0, size).forEach(node -> needed.add(3, node));
        SymmetricMatrix wider = posterior.covariance(needed.build(), Progress.NONE);
        assertThat(wider.values().length).isGreaterThan(posterior.covariance().values().length);

        double[] mean = posterior.mean();
        List<double[]> draws = posterior.draw(4000, 1, (x, random) -> Vectors.plus(x, -1, mean), Progress.NONE);
        for (int node = 0; node < size; node += 7) {
            int j = node;
            assertThat(wider.get(j, j)).isCloseTo(posterior.covariance().get(j, j), withinPercentage(1e-6));
            assertThat(draws.stream().mapToDouble(x -> x[3] * x[j]).average().orElseThrow())
                    .isCloseTo(wider.get(3, j), within(0.08 * Math.sqrt(wider.get(3, 3) * wider.get(j, j))));
        }
    }
}
