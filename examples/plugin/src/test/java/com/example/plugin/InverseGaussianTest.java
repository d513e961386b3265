package com.example.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.model.family.Likelihood;

class InverseGaussianTest {
    private static final double ETA = 0.4;

    private static Likelihood at(double y, double shape) {
        return new InverseGaussian.Density(new double[] {y}, shape);
    }

    @ParameterizedTest
    @CsvSource({"0.3,2", "1.4,2", "6,0.5", "1.6,400", "0.9,40"})
    void theDistributionFunctionIsTheIntegralOfTheDensity(double y, double shape) {
        int steps = 20_000;
        double integral = IntStream.range(0, steps)
                .mapToDouble(k -> Math.exp(at((k + 0.5) * y / steps, shape).logDensity(0, ETA)) * y / steps)
                .sum();

        assertEquals(integral, at(y, shape).cdf(0, ETA), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"0.3,2", "6,0.5"})
    void theDerivativesMatchFiniteDifferences(double y, double shape) {
        double[][] out = new double[3][4];
        IntStream.range(0, 3).forEach(k -> at(y, shape).derivatives(0, ETA + 1e-5 * (k - 1), out[k]));

        IntStream.range(0, 3)
                .forEach(order -> assertEquals((out[2][order] - out[0][order]) / 2e-5, out[1][order + 1], 1e-7));
    }

    @ParameterizedTest
    @CsvSource({"0.5,2", "3,0.5"})
    void drawsFollowTheDistribution(double y, double shape) {
        RandomGenerator random = new SplittableRandom(1);
        long below = IntStream.range(0, 40_000)
                .filter(k -> at(y, shape).sample(0, ETA, random) <= y)
                .count();

        assertEquals(at(y, shape).cdf(0, ETA), below / 40_000.0, 0.01);
    }
}
