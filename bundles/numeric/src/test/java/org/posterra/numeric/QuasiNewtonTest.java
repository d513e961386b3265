package org.posterra.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class QuasiNewtonTest {
    /** A curved ridge with its mode at (1, 1), undefined for x > 1.5. */
    private record Ridge(double[] position) implements QuasiNewton.Point<Ridge> {
        @Override
        public double value() {
            double x = position[0];
            return x > 1.5 ? Double.NaN : -4 * Math.pow(1 - x, 2) - 20 * Math.pow(position[1] - x * x, 2);
        }

        @Override
        public double[] gradient() {
            double gap = position[1] - position[0] * position[0];
            return new double[] {8 * (1 - position[0]) + 80 * position[0] * gap, -40 * gap};
        }

        @Override
        public Ridge moveTo(double[] next) {
            return new Ridge(next);
        }
    }

    @Property(seed = "1", tries = 50)
    void findsTheModeAndItsCurvature(
            @ForAll @DoubleRange(min = -3, max = 1.4) double x, @ForAll @DoubleRange(min = -5, max = 5) double y) {
        QuasiNewton.Mode<Ridge> mode = QuasiNewton.maximise(new Ridge(new double[] {x, y}), 1e-4);
        assertThat(mode.converged()).isTrue();
        assertThat(mode.point().position()).containsExactly(new double[] {1, 1}, within(1e-3));
        double[][] hessian = mode.curvature().rebuild(value -> value);
        assertThat(hessian[0]).containsExactly(new double[] {168, -80}, within(0.3));
        assertThat(hessian[1]).containsExactly(new double[] {-80, 40}, within(0.3));
    }
}
