package org.posterra.numeric.cholesky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.numeric.Dense;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.RowProducts;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

class CholeskyFactorTest {
    @Property(seed = "1", tries = 120)
    void agreesWithDenseAlgebra(
            @ForAll @IntRange(min = 1, max = 200) int size, @ForAll @IntRange(max = 6) int fill, @ForAll long seed) {
        Random random = new Random(seed);
        SymmetricMatrix matrix = SparseFixtures.positiveDefinite(size, 0.002 * fill * fill * fill, random);
        double[] before = matrix.values().clone();
        CholeskyFactor factor = new CholeskyFactor(new SymbolicCholesky(matrix.pattern()));
        // The first factorisation must leave nothing behind in the reused storage.
        factor.factor(SparseFixtures.fill(matrix.pattern(), random).values()).factor(matrix.values());

        double[][] dense = SparseFixtures.dense(matrix);
        double[] b = random.doubles(size).toArray();
        assertThat(factor.logDeterminant()).isCloseTo(Dense.logDeterminant(dense), within(1e-8));
        assertThat(factor.solve(b)).containsExactly(Dense.solve(dense, b), within(1e-9));
        DMatrixRMaj inverse = new DMatrixRMaj(dense);
        CommonOps_DDRM.invert(inverse);
        SparseFixtures.assertMatchesOnPattern(new SymmetricMatrix(matrix.pattern(), factor.selectedInverse()), inverse);
        double[] draw = factor.correlate(b);
        assertThat(Vectors.dot(draw, matrix.times(draw))).isCloseTo(Vectors.dot(b, b), within(1e-8));
        assertThat(matrix.values()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 0, Double.NaN, Double.POSITIVE_INFINITY})
    void aBadPivotIsRefusedByRow(double value) {
        SymmetricMatrix matrix = SymmetricMatrix.identity(3);
        matrix.values()[1] = value;
        CholeskyFactor factor = new CholeskyFactor(new SymbolicCholesky(matrix.pattern()));
        assertThatThrownBy(() -> factor.factor(matrix.values()))
                .isInstanceOf(NotPositiveDefiniteException.class)
                .hasMessageContaining("row 1");
    }

    @Test
    void theOrderingKeepsAGridWithAnInterceptSparse() {
        int side = 120;
        int size = side * side + 1;
        SparsePattern.Builder builder = new SparsePattern.Builder(size);
        for (int k = 0; k < side * side; k++) {
            builder.add(0, k + 1);
            builder.add(k + 1, k % side > 0 ? k : k + 1);
            builder.add(k + 1, k >= side ? k + 1 - side : k + 1);
        }
        // A banded factor would store side numbers a column, and one with the intercept first would be dense.
        assertThat(new SymbolicCholesky(builder.build()).storedEntries()).isLessThan(size * side / 3L);
    }

    @Property(seed = "2", tries = 30)
    void rowProductsAgreeWithDenseAlgebra(@ForAll long seed) {
        Random random = new Random(seed);
        SparseRows.Builder builder = new SparseRows.Builder(9);
        for (int i = 0; i < 12; i++) {
            random.ints(0, 9).distinct().limit(random.nextInt(4)).forEach(j -> builder.add(j, random.nextGaussian()));
            builder.endRow();
        }
        SparseRows a = SparseRows.fromJson(builder.build().toJson());
        SparsePattern pattern = SparsePattern.fromJson(
                new SparsePattern.Builder(9).addProducts(a).build().toJson());
        RowProducts products = RowProducts.of(a, pattern).orElseThrow();
        double[] weights = random.doubles(12).toArray();
        SymmetricMatrix gram = SymmetricMatrix.zeros(pattern);
        products.addGram(weights, gram.values());
        SymmetricMatrix s = SparseFixtures.fill(pattern, random);
        double[] forms = products.quadraticForms(s.values());

        DMatrixRMaj expected = new DMatrixRMaj(9, 9);
        for (int i = 0; i < 12; i++) {
            DMatrixRMaj row = new DMatrixRMaj(a.denseRow(i));
            CommonOps_DDRM.multAddTransB(weights[i], row, row, expected);
            double form = Vectors.dot(row.data, Dense.times(SparseFixtures.dense(s), row.data));
            assertThat(forms[i]).isCloseTo(form, within(1e-10));
        }
        SparseFixtures.assertMatchesOnPattern(gram, expected);
        assertThat(s.traceOfProduct(gram)).isCloseTo(Vectors.dot(weights, forms), within(1e-9));
    }
}
