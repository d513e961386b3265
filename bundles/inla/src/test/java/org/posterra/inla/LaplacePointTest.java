package org.posterra.inla;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.Progress;
import org.posterra.fitting.laplace.Expansion;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentMode;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Model;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.numeric.Vectors;

class LaplacePointTest {
    @ParameterizedTest
    @CsvSource({
        "y ~ z + rw1(t) + iid(g) + spde(nodes=100), betabinomial",
        "y ~ z + rw1(t) + rw1(g), betabinomial cloglog",
        "y ~ z + spde(nodes=100), binomial probit",
        "y ~ z + iid(g) + spde(), binomial",
        "y ~ spde(scales=2), poisson",
        "y ~ z + spde(), tweedie",
        "m ~ z + iid(g), student",
        "exp(m) ~ z + iid(g), lognormal",
        "I(y/n) ~ z + iid(g), ordbeta",
        "'m ~ z + spde(scales=2, nodes=200)', gaussian",
        "y ~ offset(log(n)) + iid(g), poisson",
        "y ~ bym2() + ar1(t), negbinomial",
        "'exp(m) ~ car() + rw2(z) + iid(g, slope=z)', gamma",
        "'I(1/(1+exp(-m))) ~ besag() + seasonal(t, period=3)', beta",
        "m ~ z + rw1(t) + spde(nodes=100), gaussian"
    })
    void theGradientMatchesFiniteDifferences(String formula, String family) {
        Model model = Simulated.model(formula, family, Simulated.table(150, 1));
        LatentSystem system = new LatentSystem(model, Progress.NONE);
        double[] theta = model.hyperparameters().stream()
                .mapToDouble(Hyperparameter::start)
                .toArray();
        LaplacePoint point = new LaplacePoint(system, theta, system.priorMean);
        for (int j = 0; j < theta.length; j++) {
            double[] step = new double[theta.length];
            step[j] = 0.002;
            double expected = (point.moveTo(Vectors.plus(theta, 1, step)).value()
                            - point.moveTo(Vectors.plus(theta, -1, step)).value())
                    / 0.004;
            assertThat(point.gradient()[j]).isCloseTo(expected, within(2e-3));
        }
    }

    @Test
    void theModeIsFoundFromWhereTheLikelihoodIsNotConcave() {
        Model model = Simulated.model("y ~ z + iid(g)", "betabinomial", Simulated.table(150, 2));
        LatentSystem system = new LatentSystem(model, Progress.NONE);
        double[] theta = {1, 0};
        double[] far = Vectors.plus(
                system.priorMean,
                1,
                DoubleStream.of(6, 0, 0, 0, 0, 0, 0, 0, 0, 0).toArray());
        Expansion start = Expansion.at(far, system, system.assemble(system.priorWeights(theta)), theta);
        assertThat(Arrays.stream(start.curvature()).min().orElseThrow()).isNegative();
        assertThat(LatentMode.find(system, theta, far).orElseThrow().expansion().x())
                .containsExactly(
                        LatentMode.find(system, theta, system.priorMean)
                                .orElseThrow()
                                .expansion()
                                .x(),
                        within(1e-4));
    }

    @Property(seed = "1", tries = 12)
    void theCompositeDesignIntegratesNormalMoments(@ForAll @IntRange(min = 1, max = 12) int size) {
        List<CompositeDesign.Node> design = CompositeDesign.of(size);
        ToDoubleFunction<ToDoubleFunction<double[]>> mean = f -> design.stream()
                .mapToDouble(node -> node.weight() * f.applyAsDouble(node.u()))
                .sum();
        assertThat(mean.applyAsDouble(u -> 1)).isCloseTo(1, within(1e-12));
        for (int j = 0; j < size; j++) {
            int a = j;
            int b = (j + 1) % size;
            assertThat(mean.applyAsDouble(u -> u[a])).isCloseTo(0, within(1e-12));
            assertThat(mean.applyAsDouble(u -> u[a] * u[b])).isCloseTo(a == b ? 1 : 0, within(1e-12));
            assertThat(mean.applyAsDouble(u -> Math.pow(u[a], 4))).isCloseTo(3, within(1e-12));
        }
    }
}
