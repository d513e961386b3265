package org.posterra.numeric.cholesky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.RowProducts;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

class ConstrainedGaussianTest {
    private static final int SIZE = 11;

    /** Two random walks, nodes 0 to 4 and 5 to 10, seen only through sums: singular until they are constrained. */
    private static SymmetricMatrix singularPrecision(Random random) {
        SparseRows.Builder rows = new SparseRows.Builder(SIZE);
        for (int i = 1; i < SIZE; i++) {
            if (i != 5) {
                rows.add(i - 1, 1).add(i, -1).endRow();
            }
            rows.add(random.nextInt(5), 1).add(5 + random.nextInt(6), 1).endRow();
        }
        SparseRows a = rows.build();
        SymmetricMatrix h = SymmetricMatrix.zeros(
                new SparsePattern.Builder(SIZE).addProducts(a).build());
        RowProducts.of(a, h.pattern())
                .orElseThrow()
                .addGram(random.doubles(a.rows(), 0.2, 3).toArray(), h.values());
        return h;
    }

    private static SparseRows sumsToZero() {
        SparseRows.Builder rows = new SparseRows.Builder(SIZE);
        IntStream.range(0, 5).forEach(i -> rows.add(i, 1));
        rows.endRow();
        IntStream.range(5, SIZE).forEach(i -> rows.add(i, 1));
        return rows.endRow().build();
    }

    /** The eigen-decomposition of H projected onto the subspace; its two zero values are the constraints. */
    private static Dense.Eigen projected(SymmetricMatrix h) {
        DMatrixRMaj projector = CommonOps_DDRM.identity(SIZE);
        for (int c = 0; c < 2; c++) {
            DMatrixRMaj row = new DMatrixRMaj(sumsToZero().denseRow(c));
            CommonOps_DDRM.multAddTransB(-1 / CommonOps_DDRM.elementSum(row), row, row, projector);
        }
        DMatrixRMaj half = CommonOps_DDRM.mult(projector, new DMatrixRMaj(SparseFixtures.dense(h)), null);
        DMatrixRMaj whole = CommonOps_DDRM.mult(half, projector, null);
        double[][] rows = new double[SIZE][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(whole.data, i * SIZE, (i + 1) * SIZE));
        return Dense.eigen(rows);
    }

    private static ConstrainedGaussian gaussian(SymmetricMatrix h) {
        return new ConstrainedGaussian(new SymbolicCholesky(h.pattern()), sumsToZero()).factor(h.values());
    }

    @Property(seed = "3", tries = 50)
    void equalsThePseudoInverseOnTheSubspace(@ForAll long seed) {
        Random random = new Random(seed);
        SymmetricMatrix h = singularPrecision(random);
        ConstrainedGaussian gaussian = gaussian(h);
        Dense.Eigen eigen = projected(h);
        double[][] covariance = eigen.rebuild(value -> value > 1e-9 ? 1 / value : 0);
        double[] b = random.doubles(SIZE).toArray();

        SparseFixtures.assertMatchesOnPattern(gaussian.covariance(), new DMatrixRMaj(covariance));
        assertThat(gaussian.solve(b)).containsExactly(Dense.times(covariance, b), within(1e-9));
        assertThat(gaussian.logDeterminant())
                .isCloseTo(Arrays.stream(eigen.values()).skip(2).map(Math::log).sum(), within(1e-9));
    }

    @Test
    void drawsObeyTheConstraintsAndHaveTheCovariance() {
        SymmetricMatrix h = singularPrecision(new Random(4));
        ConstrainedGaussian gaussian = gaussian(h);
        SplittableRandom random = new SplittableRandom(5);
        SymmetricMatrix sampled = SymmetricMatrix.zeros(h.pattern());
        int draws = 40_000;
        for (int d = 0; d < draws; d++) {
            sampled.addOuterProduct(1.0 / draws, gaussian.sample(random));
        }
        assertThat(Vectors.largest(sumsToZero().times(gaussian.sample(random)))).isLessThan(1e-10);
        double[] exact = gaussian.covariance().values();
        assertThat(sampled.values()).containsExactly(exact, within(0.025 * Vectors.largest(exact)));
    }
}
