package org.posterra.numeric.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.numeric.Differentiable;

class SamplingTest {
    private static double[][] autoregressions(double rho, double shiftOfFirst, double scaleOfFirst) {
        Random random = new Random(1);
        double[][] chains = new double[4][5000];
        for (int c = 0; c < 4; c++) {
            double value = random.nextGaussian();
            for (int k = 0; k < 5000; k++) {
                value = rho * value + Math.sqrt(1 - rho * rho) * random.nextGaussian();
                chains[c][k] = c == 0 ? shiftOfFirst + scaleOfFirst * value : value;
            }
        }
        return chains;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 0.9})
    void theEffectiveSizeOfAnAutoregressionIsItsKnownOne(double rho) {
        Mixing mixing = Mixing.of(autoregressions(rho, 0, 1));

        assertThat(mixing.bulk()).isCloseTo(20_000 * (1 - rho) / (1 + rho), withinPercentage(15));
        assertThat(mixing.rhat()).isLessThan(1.01);
    }

    @Test
    void aChainInAnotherPlaceOrOfAnotherWidthOrStuckIsSeen() {
        assertThat(Mixing.of(autoregressions(0, 1, 1)).rhat()).isGreaterThan(1.05);
        assertThat(Mixing.of(autoregressions(0, 0, 3)).rhat()).isGreaterThan(1.05);
        assertThat(Mixing.of(new double[4][100]).bulk()).isZero();
    }

    /** The first coordinate is the log of a Gamma(2) variable, and the second follows it closely on another scale. */
    @Test
    void bothSamplersReproduceASkewedDensity() {
        Differentiable density = (x, gradient) -> {
            double gap = x[1] / 50 - 4 * x[0];
            gradient[0] = 2 - Math.exp(x[0]) + 4 * gap;
            gradient[1] = -gap / 50;
            return 2 * x[0] - Math.exp(x[0]) - gap * gap / 2;
        };
        Random random = new Random(2);
        Hamiltonian chain = new Hamiltonian(new double[] {1, 30});
        double[][] draws = new double[2][20_000];
        double[] state = {0, 0};
        double sliced = 0;
        for (int k = -1000; k < 20_000; k++) {
            state = chain.step(density, state, 1 + k / 1000.0, random);
            sliced = Slice.step(t -> 2 * t - Math.exp(t), sliced, 0.3, random);
            draws[0][Math.max(0, k)] = Math.exp(state[0]);
            draws[1][Math.max(0, k)] = Math.exp(sliced);
        }

        for (double[] own : draws) {
            assertThat(StatUtils.mean(own)).isCloseTo(2, within(0.05));
            assertThat(StatUtils.variance(own)).isCloseTo(2, within(0.15));
        }
    }

    @Property(seed = "1", tries = 30)
    void aTraceStaysEvenlySpacedAndBounded(@ForAll @IntRange(min = 2, max = 3000) int length) {
        Trace<Integer> trace = new Trace<>(50);
        IntStream.range(0, length).forEach(k -> trace.offer(() -> k));

        int stride = trace.states().get(1);
        assertThat(trace.states())
                .hasSizeLessThanOrEqualTo(50)
                .isEqualTo(IntStream.iterate(0, k -> k < length, k -> k + stride)
                        .boxed()
                        .toList());
    }
}
