package org.posterra.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpecialFunctionsTest {
    @Property(seed = "1", tries = 400)
    void theNormalAgreesWithCommonsMath(@ForAll @DoubleRange(min = -30, max = 8) double z) {
        double expected = 0.5 * Erf.erfc(-z / Math.sqrt(2));
        assertThat(Normal.cdf(z)).isCloseTo(expected, withinPercentage(1e-10));
        assertThat(Normal.logCdf(z)).isCloseTo(Math.log(expected), within(1e-11));
        if (z < 3) {
            assertThat(Normal.quantile(expected)).isCloseTo(z, within(1e-10));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 7, 15, 61, 121})
    void hermiteRulesIntegrateNormalMoments(int points) {
        GaussHermite rule = GaussHermite.of(points);
        double moment = 1;
        for (int power = 0; power < Math.min(2 * points, 20); power += 2) {
            double sum = 0;
            for (int k = 0; k < points; k++) {
                sum += rule.weight(k) * Math.pow(rule.node(k), power);
            }
            assertThat(sum).isCloseTo(moment, withinPercentage(1e-9));
            moment *= power + 1;
        }
    }

    @Property(seed = "2", tries = 400)
    void risingFactorialsEqualTheirSums(
            @ForAll @DoubleRange(min = -40, max = 40) double logA, @ForAll @IntRange(max = 2000) int n) {
        double a = Math.exp(logA);
        double[] expected = new double[4];
        for (int k = 0; k < n; k++) {
            expected[0] += Math.log(a + k);
            expected[1] += a / (a + k);
            expected[2] += a * k / Math.pow(a + k, 2);
            expected[3] += a * k * (k - a) / Math.pow(a + k, 3);
        }
        double[] got = new double[4];
        RisingFactorial.derivatives(a, logA, n, got);
        assertThat(got).containsExactly(expected, within(1e-10 * (n + 1)));
    }
}
