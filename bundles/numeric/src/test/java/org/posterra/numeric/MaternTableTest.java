package org.posterra.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class MaternTableTest {
    private static final Correlation BY_INTEGRAL = new Correlation(Correlation.MATERN, 1);

    @Property(seed = "1", tries = 300)
    void agreesWithTheIntegralOfTheBesselFunction(@ForAll @DoubleRange(min = -12, max = 3.7) double logX) {
        double x = Math.exp(logX);
        double[] expected = new double[3];
        BY_INTEGRAL.derivatives(x, expected);

        assertThat(MaternTable.at(x * x)).isCloseTo(expected[0], within(1e-8));
        assertThat(MaternTable.slope(x * x)).isCloseTo(expected[1], within(2e-6));
    }

    @Test
    void takesTheTabulatedValuesAndTheLimits() {
        // K_1(1) and K_0(1), from Abramowitz and Stegun's table 9.8.
        assertThat(MaternTable.at(1)).isCloseTo(0.6019072302, within(1e-9));
        assertThat(MaternTable.slope(1)).isCloseTo(0.4210244382, within(1e-9));
        assertThat(MaternTable.at(0)).isEqualTo(1);
        assertThat(MaternTable.at(1e9)).isZero();
    }
}
