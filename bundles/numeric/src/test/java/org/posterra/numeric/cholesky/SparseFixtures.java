package org.posterra.numeric.cholesky;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** Random sparse matrices and their dense copies. */
final class SparseFixtures {
    private SparseFixtures() {}

    /** Diagonally dominant, hence positive definite. */
    static SymmetricMatrix positiveDefinite(int size, double density, Random random) {
        SparsePattern.Builder builder = new SparsePattern.Builder(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                if (random.nextDouble() < density || (j == 0 && size % 2 == 0)) {
                    builder.add(i, j);
                }
            }
        }
        return fill(builder.build(), random);
    }

    static SymmetricMatrix fill(SparsePattern pattern, Random random) {
        SymmetricMatrix matrix = SymmetricMatrix.zeros(pattern);
        for (int j = 0; j < pattern.size(); j++) {
            matrix.add(j, j, 0.1);
            for (int p = pattern.start(j) + 1; p < pattern.start(j + 1); p++) {
                double value = random.nextGaussian();
                matrix.add(pattern.row(p), j, value);
                matrix.add(j, j, Math.abs(value));
                matrix.add(pattern.row(p), pattern.row(p), Math.abs(value));
            }
        }
        return matrix;
    }

    static double[][] dense(SymmetricMatrix matrix) {
        double[][] dense = new double[matrix.size()][matrix.size()];
        for (int i = 0; i < dense.length; i++) {
            for (int j = 0; j < dense.length; j++) {
                dense[i][j] = matrix.get(i, j);
            }
        }
        return dense;
    }

    static void assertMatchesOnPattern(SymmetricMatrix got, DMatrixRMaj expected) {
        double worst = 0;
        for (int j = 0; j < got.size(); j++) {
            for (int p = got.pattern().start(j); p < got.pattern().start(j + 1); p++) {
                worst = Math.max(
                        worst,
                        Math.abs(got.values()[p] - expected.get(got.pattern().row(p), j)));
            }
        }
        assertThat(worst).isLessThan(1e-9);
    }
}
