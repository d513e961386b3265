package org.posterra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.numeric.Dense;
import org.posterra.numeric.sparse.CholeskyFactor;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;

class TermsTest {
    private static Term term(String call, Table table) {
        return Models.build("y ~ " + call, "poisson", table).model().terms().get(1);
    }

    /** x K1(x), from K1(x) = the integral over t > 0 of exp(-x cosh t) cosh t. */
    private static double matern(double x) {
        return x == 0
                ? 1
                : x
                        * IntStream.range(0, 2000)
                                .mapToDouble(k -> Math.cosh((k + 0.5) / 100))
                                .map(c -> Math.exp(-x * c) * c / 100)
                                .sum();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.5, 5, 14})
    void theAutomaticMeshGivesTheMaternCovariance(double range) {
        double[] theta = {Math.log(range), Math.log(2)};
        Term field = term("spde()", Models.table()).adapt(theta).orElseThrow();
        assertThat(field.adapt(theta)).isEmpty();
        assertThat(field.warnings(theta)).noneMatch(warning -> warning.contains("coarse"));
        SymmetricMatrix precision = Models.precision(field, theta);
        CholeskyFactor factor =
                new CholeskyFactor(new SymbolicCholesky(precision.pattern())).factor(precision.values());
        assertThat(field.logDeterminant(theta)).isCloseTo(factor.logDeterminant(), within(1e-5));

        Sites sites = Models.table().sites();
        SparseRows rows = Design.rowsOf(field.basis(), Models.table());
        for (int i = 0; i < 8; i++) {
            double[] covariances = rows.times(factor.solve(rows.denseRow(i)));
            for (int j = 0; j < 8; j++) {
                double distance = Math.hypot(sites.x()[i] - sites.x()[j], sites.y()[i] - sites.y()[j]);
                assertThat(covariances[j] / 4).isCloseTo(matern(Math.sqrt(8) * distance / range), within(0.05));
            }
        }
    }

    @Test
    void aUsersMeshHasItsNodesAndIsCalledCoarseWhenItIs() {
        double[] theta = {Math.log(0.8), 0};
        Term field = term("spde(nodes=400)", Models.table()).adapt(theta).orElseThrow();
        assertThat(field.basis().size()).isBetween(380, 420);
        assertThat(field.adapt(theta)).isEmpty();
        assertThat(field.warnings(theta))
                .anyMatch(warning -> warning.contains("too coarse") && warning.contains("maxEdge=0.08"));
        assertThatThrownBy(() -> term("spde(maxEdge=0.0001)", Models.table())).hasMessageContaining("limit");
    }

    @Test
    void aWalkKeepsGapsAndHasUnitTypicalVariance() {
        Term walk = term("rw1(a)", Models.table());
        assertThat(walk.basis().knots().orElseThrow()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
        Dense.Eigen eigen = Dense.eigen(Models.dense(Models.precision(walk, Math.log(3))));
        double[][] covariance = eigen.rebuild(value -> value > 1e-9 ? 1 / value : 0);
        assertThat(IntStream.range(0, 9)
                        .mapToDouble(i -> Math.log(covariance[i][i]))
                        .average()
                        .orElseThrow())
                .isCloseTo(Math.log(9), within(1e-9));
        assertThat(walk.logDeterminant(new double[] {Math.log(3)}))
                .isCloseTo(Arrays.stream(eigen.values()).skip(1).map(Math::log).sum(), within(1e-9));
        assertThat(Models.precision(term("rw1(a, scale=false)", Models.table()), 0)
                        .get(3, 4))
                .isEqualTo(-1);
    }

    @Test
    void otherValuesAreBinnedWithBothEndsInside() {
        Basis bins = term("rw1(b, bins=4)", Models.table()).basis();
        SparseRows rows = Design.rowsOf(bins, Models.table());
        assertThat(IntStream.range(0, 8).map(rows::column)).containsExactly(2, 0, 3, 1, 0, 3, 1, 3);
        assertThat(new Design(List.of(bins), List.of(), List.of(), Link.LOG)
                        .encode(Models.table(), basis -> true, false)
                        .beyond())
                .isEmpty();
    }
}
