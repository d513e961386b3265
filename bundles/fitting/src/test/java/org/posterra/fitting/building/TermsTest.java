package org.posterra.fitting.building;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.model.Design;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Roots;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparseRows;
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
    @CsvSource({
        "spde(),1.5,1e-6",
        "spde(),14,1e-6",
        "spde(maxEdge=0.12),1.5,0.05",
        "spde(maxEdge=0.3),5,0.05",
        "spde(maxEdge=0.3),14,0.05"
    })
    void sitesAndMeshesGiveTheMaternCovariance(String call, double range, double tolerance) {
        double[] theta = {Math.log(range), Math.log(2)};
        Term first = term(call, Models.table());
        Term field = first.adapt(theta).orElse(first);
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
                assertThat(covariances[j] / 4).isCloseTo(matern(Math.sqrt(8) * distance / range), within(tolerance));
            }
        }
    }

    @Test
    void aUsersMeshHasItsNodesAndIsCalledCoarseWhenItIs() {
        double[] theta = {Math.log(0.8), 0};
        Term field = term("spde(nodes=400)", Models.table());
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

    /** The covariance of the rows' effects, with each null direction of the precision left out. */
    private static double[][] covariance(Term term, double... theta) {
        Dense.Eigen eigen = Dense.eigen(Models.dense(Models.precision(term, theta)));
        double positive = Arrays.stream(eigen.values())
                .filter(value -> value > 1e-9)
                .map(Math::log)
                .sum();
        assertThat(term.logDeterminant(theta)).isCloseTo(positive, within(1e-8));
        double[][] latent = eigen.rebuild(value -> value > 1e-9 ? 1 / value : 0);
        SparseRows rows = Design.rowsOf(term.basis(), Models.table().inAreas(row -> row));
        return IntStream.range(0, 8)
                .mapToObj(i -> rows.times(Dense.times(latent, rows.denseRow(i))))
                .toArray(double[][]::new);
    }

    private static double typicalVariance(double[][] covariance, int... rows) {
        return Math.exp(Arrays.stream(rows)
                .mapToDouble(i -> Math.log(covariance[i][i]))
                .average()
                .orElseThrow());
    }

    @Test
    void besagIsScaledAndConstrainedInEachGroupAndBym2MixesItWithNoise() {
        Term besag = term("besag()", Models.table());
        double[][] structured = covariance(besag, Math.log(2));
        for (int[] group : new int[][] {{0, 1, 2, 5, 6}, {3, 7}, {4}}) {
            assertThat(typicalVariance(structured, group)).isCloseTo(4, within(1e-9));
        }
        assertThat(besag.constraints().rows()).isEqualTo(2);
        assertThat(besag.constraints().denseRow(1)).containsExactly(0, 0, 0, 1, 0, 0, 0, 1);
        assertThat(besag.warnings(new double[1]).get(0)).contains("independent effect: e (1 in all)");

        double[][] mixed = covariance(term("bym2()", Models.table()), Math.log(2), Link.LOGIT.apply(0.7));
        for (int i = 0; i < 8; i++) {
            double[] expected = Vectors.scaled(structured[i], 0.7);
            expected[i] += 0.3 * 4;
            assertThat(mixed[i]).containsExactly(expected, within(1e-9));
        }
    }

    @Test
    void aProperCarHasItsStatedConditionals() {
        Term car = term("car()", Models.table());
        double[] theta = {Math.log(2), Link.LOGIT.apply(0.9)};
        assertThat(covariance(car, theta)[4][4]).isCloseTo(4, within(1e-9));
        assertThat(Models.dense(Models.precision(car, theta))[2])
                .containsExactly(new double[] {-.225, -.225, .75, 0, 0, -.225, 0, 0}, within(1e-12));
    }

    @Test
    void anAutoregressionDecaysOverGapsAndASlopeScalesItsTerm() {
        double[][] covariance = covariance(
                term("ar1(a, slope=b)", Models.table()), Math.log(2), Hyperparameter.Scale.CORRELATION.internal(-0.6));
        double[] time = Models.table().numbers("a");
        double[] b = Models.table().numbers("b");
        for (int j = 0; j < 8; j++) {
            assertThat(covariance[2][j])
                    .isCloseTo(4 * Math.pow(-0.6, Math.abs(time[2] - time[j])) * b[2] * b[j], within(1e-9));
        }
        assertThat(term("ar1(a, slope=b)", Models.table()).hyperparameters())
                .extracting(Hyperparameter::name)
                .containsExactly("ar1(a):b.sigma", "ar1(a):b.rho");
    }

    @Test
    void aSecondOrderWalkLeavesLinesFreeAndASeasonalTermRepeatingPatterns() {
        Term smooth = term("rw2(a)", Models.table());
        assertThat(Vectors.largest(Models.precision(smooth, 0).times(new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9})))
                .isLessThan(1e-9);
        assertThat(covariance(smooth, 0.3)[0][0]).isGreaterThan(covariance(smooth, 0.3)[7][7]);

        Term seasons = term("seasonal(a, period=4)", Models.table());
        double[] pattern = IntStream.range(0, 12)
                .mapToDouble(t -> new double[] {3, -1, 0, -2}[t % 4])
                .toArray();
        assertThat(Vectors.largest(Models.precision(seasons, 0).times(pattern))).isLessThan(1e-9);
        assertThat(seasons.constraints().times(pattern)).containsExactly(0);
        // Twelve nodes, less three free patterns and the constraint.
        assertThat(seasons.logDeterminant(new double[] {0}) - seasons.logDeterminant(new double[] {1}))
                .isCloseTo(2 * 8, within(1e-9));
        assertThatThrownBy(() -> term("seasonal(a, period=12)", Models.table()))
                .hasMessageContaining("more than one period");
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

    @Test
    void thePcPriorOfPhiIsExponentialInTheDistanceFromIndependence() {
        Term term = Models.build("y ~ bym2()", "poisson", Models.table(), "bym2.phi=pc(0.5,0.75)")
                .model()
                .terms()
                .get(1);
        DoubleUnaryOperator density =
                t -> Math.exp(term.hyperparameters().get(1).logPrior().applyAsDouble(t));
        DoubleUnaryOperator below = phi -> IntStream.range(0, 20_000)
                .mapToDouble(k -> 0.002 * density.applyAsDouble(Math.log(phi / (1 - phi)) - 0.002 * (k + 0.5)))
                .sum();
        double[] eigenvalues =
                Dense.eigen(Models.dense(term.structure().get(0))).values();
        DoubleUnaryOperator distance = phi -> Math.sqrt(Arrays.stream(eigenvalues)
                .filter(value -> value > 1e-9)
                .map(value -> phi * (1 / value - 1))
                .map(x -> x - Math.log1p(x))
                .sum());
        double rate = Roots.increasing(
                r -> Math.expm1(-r * distance.applyAsDouble(0.5)) / Math.expm1(-r * distance.applyAsDouble(1)),
                0.75,
                1e-6,
                100);

        for (double phi : new double[] {0.01, 0.2, 0.5, 0.9, 1 - 1e-9}) {
            assertThat(below.applyAsDouble(phi))
                    .isCloseTo(
                            Math.expm1(-rate * distance.applyAsDouble(phi))
                                    / Math.expm1(-rate * distance.applyAsDouble(1)),
                            within(2e-3));
        }
        assertThatThrownBy(() -> Models.build("y ~ bym2()", "poisson", Models.table(), "bym2.phi=pc(0.5,0.1)"))
                .hasMessageContaining("Raise its second number");
    }

    @Test
    void aRangeBelowTheGapsBetweenTheDataIsCalledNoise() {
        Table grid = Table.at(new Sites(
                        IntStream.range(0, 144).mapToDouble(k -> k % 12).toArray(),
                        IntStream.range(0, 144)
                                .mapToDouble(k -> Math.floorDiv(k, 12))
                                .toArray()))
                .with(
                        "y",
                        Column.of(
                                IntStream.range(0, 144).mapToDouble(k -> k % 5).toArray()));
        Term field = term("spde()", grid);

        assertThat(field.warnings(new double[] {Math.log(0.5), 0})).anyMatch(warning -> warning.contains("own noise"));
        assertThat(field.warnings(new double[] {Math.log(3), 0})).isEmpty();
    }
}
