package org.posterra.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DenseAlgebraTest {
    @Property(seed = "1", tries = 30)
    void theSmallCholeskyAgreesWithTheLibrary(@ForAll @IntRange(min = 1, max = 20) int size, @ForAll long seed) {
        Random random = new Random(seed);
        double[][] root = Vectors.split(Variates.normals(size * (size + 3), random), size);
        double[][] matrix =
                Arrays.stream(root).map(row -> Dense.times(root, row)).toArray(double[][]::new);
        double[] b = Variates.normals(size, random);

        DenseCholesky factor = DenseCholesky.of(matrix);

        assertThat(factor.solve(b)).containsExactly(Dense.solve(matrix, b), within(1e-8));
        assertThat(factor.logDeterminant()).isCloseTo(Dense.logDeterminant(matrix), within(1e-9));
        assertThat(factor.times(factor.transposeTimes(b))).containsExactly(Dense.times(matrix, b), within(1e-9));
    }

    @Test
    void theTabulatedMaternHasItsClosedForms() {
        Correlation rough = new Correlation("matern", 0.5);
        Correlation smooth = new Correlation("matern", 2.5);
        double[] exact = new double[3];
        double[] differenced = new double[3];
        for (double x = 1e-7; x < 60; x *= 1.37) {
            new Correlation("exponential", 1).derivatives(x, exact);
            rough.derivatives(x, differenced);
            assertThat(differenced).containsExactly(exact, within(1e-4));
            assertThat(smooth.at(x)).isCloseTo((1 + x + x * x / 3) * Math.exp(-x), within(1e-9));
        }
        // K1(1), from Abramowitz and Stegun's table 9.8.
        assertThat(new Correlation("matern", 1).at(1)).isCloseTo(0.6019072302, within(1e-9));
    }
}
