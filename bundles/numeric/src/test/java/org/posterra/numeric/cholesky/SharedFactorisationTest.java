package org.posterra.numeric.cholesky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.posterra.core.Parallel;
import org.posterra.numeric.Dense;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** Matrices that are large enough for threads to share. */
class SharedFactorisationTest {
    @Property(seed = "1", tries = 6)
    void agreesWithDenseAlgebra(@ForAll @IntRange(min = 550, max = 700) int size, @ForAll long seed) {
        Random random = new Random(seed);
        SymmetricMatrix matrix = SparseFixtures.positiveDefinite(size, 0.025, random);
        SymbolicCholesky symbolic = new SymbolicCholesky(matrix.pattern());
        assertThat(symbolic.schedule.top).hasSizeGreaterThan(3);
        CholeskyFactor factor = new CholeskyFactor(symbolic);
        double[] inverse = onThreads(2, () -> {
            // Nothing of these may stay in the workspaces.
            factor.factor(SparseFixtures.fill(matrix.pattern(), random).values())
                    .selectedInverse();
            return factor.factor(matrix.values()).selectedInverse();
        });

        double[][] dense = SparseFixtures.dense(matrix);
        double[] b = random.doubles(size).toArray();
        assertThat(factor.logDeterminant()).isCloseTo(Dense.logDeterminant(dense), within(1e-8));
        assertThat(factor.solve(b)).containsExactly(Dense.solve(dense, b), within(1e-9));
        DMatrixRMaj expected = new DMatrixRMaj(dense);
        CommonOps_DDRM.invert(expected);
        SparseFixtures.assertMatchesOnPattern(new SymmetricMatrix(matrix.pattern(), inverse), expected);
    }

    @Property(seed = "2", tries = 4)
    void theThreadsChangeNoBit(@ForAll @IntRange(min = 1, max = 3) int squares, @ForAll long seed) {
        Random random = new Random(seed);
        SparsePattern pattern = MeshPatterns.of(squares == 1 ? 150 : 90, squares, squares - 1, random);
        SymmetricMatrix matrix = SparseFixtures.fill(pattern, random);
        double[] b = random.doubles(matrix.size()).toArray();
        Supplier<double[][]> results = () -> {
            CholeskyFactor factor = new CholeskyFactor(new SymbolicCholesky(pattern)).factor(matrix.values());
            return new double[][] {factor.solve(b), factor.selectedInverse(), factor.whiten(b), factor.correlate(b)};
        };

        double[][] alone = onThreads(1, results);

        assertThat(onThreads(2, results)).isDeepEqualTo(alone);
        assertThat(onThreads(5, results)).isDeepEqualTo(alone);
        assertThat(matrix.times(alone[0])).containsExactly(b, within(1e-10));
        assertThat(matrix.traceOfProduct(new SymmetricMatrix(pattern, alone[1])))
                .isCloseTo(matrix.size(), within(1e-6));
    }

    @Test
    void oneFactorServesSeveralThreadsAtOnce() {
        SymmetricMatrix matrix = mesh();
        CholeskyFactor factor = new CholeskyFactor(new SymbolicCholesky(matrix.pattern())).factor(matrix.values());

        List<double[]> inverses = onThreads(3, () -> Parallel.map(6, k -> factor.selectedInverse()));

        assertThat(inverses).containsOnly(factor.selectedInverse());
    }

    @Test
    void theSameBadPivotIsRefusedOnAnyThreadsAndTheFactorRecovers() {
        SymmetricMatrix matrix = mesh();
        double[] bad = matrix.values().clone();
        for (int j = 100; j < matrix.size(); j += 700) {
            bad[matrix.pattern().start(j)] = -1;
        }
        CholeskyFactor factor = new CholeskyFactor(new SymbolicCholesky(matrix.pattern()));
        double[] before = factor.factor(matrix.values()).selectedInverse();

        Throwable alone = onThreads(1, () -> catchThrowable(() -> factor.factor(bad)));
        Throwable shared = onThreads(3, () -> catchThrowable(() -> factor.factor(bad)));

        assertThat(shared).isInstanceOf(NotPositiveDefiniteException.class).hasMessage(alone.getMessage());
        assertThat(factor.factor(matrix.values()).selectedInverse()).isEqualTo(before);
    }

    private static SymmetricMatrix mesh() {
        Random random = new Random(3);
        return SparseFixtures.fill(MeshPatterns.of(60, 1, 1, random), random);
    }

    private static <T> T onThreads(int threads, Supplier<T> work) {
        System.setProperty("posterra.threads", String.valueOf(threads));
        try {
            return work.get();
        } finally {
            System.clearProperty("posterra.threads");
        }
    }
}
