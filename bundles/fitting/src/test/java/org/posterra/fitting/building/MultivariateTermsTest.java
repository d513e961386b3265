package org.posterra.fitting.building;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.model.prior.Priors;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Term;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sampling.Slice;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;

class MultivariateTermsTest {
    private static final double[][] BETWEEN = {{0.8, 0.3}, {0.3, 0.5}};

    private static Term term(String call) {
        return Models.build("y ~ " + call, "poisson", Models.table())
                .model()
                .terms()
                .get(1);
    }

    private static double[] theta(Term term, String... alphas) {
        return term.internal(new Truth(Stream.concat(
                        Stream.of("mcar.cov[1,1]=0.8", "mcar.cov[1,2]=0.3", "mcar.cov[2,2]=0.5"), Stream.of(alphas))
                .toList()));
    }

    /** (D - alpha W)^-1. */
    private static double[][] withinType(double alpha) {
        Graph graph = Models.areas().graph();
        return Dense.inverse(Models.dense(SymmetricMatrix.of(
                SparsePattern.full(8),
                (i, j) -> i == j
                        ? Math.max(1, graph.degree(i))
                        : -alpha * graph.adjacency().get(i, j))));
    }

    @Test
    void theCovarianceIsTheKroneckerProductWhicheverFormComputesIt() {
        Term common = term("mcar(by=g, mainEffect=true)");
        Term each = term("mcar(by=g, mainEffect=true, alpha=each)");
        Map.of(common, theta(common, "mcar.alpha=0.7"), each, theta(each, "mcar.alpha[u]=0.7", "mcar.alpha[v]=0.7"))
                .forEach((term, theta) -> {
                    double[][] precision = Models.dense(Models.precision(term, theta));
                    double[][] covariance = Dense.inverse(precision);
                    for (int i = 0; i < 18; i++) {
                        for (int j = 0; j < 18; j++) {
                            double expected = i < 16 && j < 16
                                    ? BETWEEN[i / 8][j / 8] * withinType(0.7)[i % 8][j % 8]
                                    : i >= 16 && j >= 16 ? BETWEEN[i - 16][j - 16] : 0;
                            assertThat(covariance[i][j]).isCloseTo(expected, within(1e-9));
                        }
                    }
                    assertThat(term.logDeterminant(theta)).isCloseTo(Dense.logDeterminant(precision), within(1e-9));
                    assertThat(term.combined().get("mcar.cov[1,2]").applyAsDouble(theta))
                            .isCloseTo(0.3, within(1e-12));
                });
    }

    @Test
    void withAnAlphaEachTypeAloneIsAProperAutoregression() {
        Term term = term("mcar(by=g, alpha=each)");
        double[] theta = theta(term, "mcar.alpha[u]=0.2", "mcar.alpha[v]=0.9");
        double[][] precision = Models.dense(Models.precision(term, theta));

        assertThat(Arrays.copyOf(Dense.inverse(precision)[1], 8))
                .containsExactly(Vectors.scaled(withinType(0.2)[1], 0.8), within(1e-9));
        assertThat(Arrays.copyOfRange(Dense.inverse(precision)[9], 8, 16))
                .containsExactly(Vectors.scaled(withinType(0.9)[1], 0.5), within(1e-9));
        assertThat(term.logDeterminant(theta)).isCloseTo(Dense.logDeterminant(precision), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mcar(by=g, alpha=intrinsic, mainEffect=true)",
                "iid(a, by=g)",
                "grf()",
                "grf(model=matern)",
                "grf(model=powered, power=1.5)"
            })
    void theLogDeterminantIsThatOfThePrecision(String call) {
        Term term = term(call);
        double[] theta =
                new Random(1).doubles(term.hyperparameters().size(), -0.5, 0.5).toArray();
        SymmetricMatrix precision = Models.precision(term, theta);

        assertThat(term.logDeterminant(theta))
                .isCloseTo(
                        new ConstrainedGaussian(new SymbolicCholesky(precision.pattern()), term.constraints())
                                .factor(precision.values())
                                .logDeterminant(),
                        within(1e-8));
    }

    /** An inverse Wishart with df degrees of freedom has the mean s I / (df - K - 1). */
    @Test
    void theMatrixPriorIsTheInverseWishart() {
        Priors.Matrix matrix = new Priors(List.of("m=invwishart(9,3)")).covariance("m", 2, 1);
        Random random = new Random(1);
        double[] theta = new double[3];
        double[] mean = new double[4];
        for (int draw = 0; draw < 30_000; draw++) {
            Arrays.setAll(theta, j -> Slice.step(matrix.entries().get(j).logPrior(), theta[j], 1, random));
            Vectors.addScaled(mean, 1 / 30_000.0, Vectors.flatten(Dense.inverse(matrix.precision(theta))));
        }

        assertThat(mean).containsExactly(new double[] {0.5, 0, 0, 0.5}, within(0.012));
    }

    @Test
    void aGroupInTwoSetsIsRefused() {
        assertThatThrownBy(() -> term("iid(k, by=g)"))
                .hasMessageContainingAll("One value of 'k' has several values of 'g'", "make the values unique");
    }
}
