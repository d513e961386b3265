package org.posterra.numeric.cholesky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

class SparseRowsTest {
    private static final int COLUMNS = 40;

    /** Many rows share their columns, some are empty, and column zero is in most. */
    private static SparseRows rows(int count, Random random) {
        SparseRows.Builder rows = new SparseRows.Builder(COLUMNS);
        for (int row = 0; row < count; row++) {
            Random kind = new Random(random.nextInt(25));
            IntStream.concat(IntStream.of(0), kind.ints(9, 0, COLUMNS))
                    .distinct()
                    .limit(kind.nextInt(7))
                    .forEach(column -> rows.add(column, random.nextGaussian()));
            rows.endRow();
        }
        return rows.build();
    }

    @Property(seed = "1", tries = 20)
    void quadraticFormsAndProductsMatchDenseSums(@ForAll long seed) {
        Random random = new Random(seed);
        SparseRows a = rows(80, random);
        SparseRows b = rows(COLUMNS, random);
        SymmetricMatrix s = SymmetricMatrix.of(
                new SparsePattern.Builder(COLUMNS).addProducts(a).build(), (i, j) -> random.nextGaussian());

        double[] forms = a.quadraticForms(s);
        SparseRows product = a.times(b);

        for (int row = 0; row < a.rows(); row++) {
            double[] dense = a.denseRow(row);
            assertThat(forms[row]).isCloseTo(Vectors.dot(dense, s.times(dense)), within(1e-10));
            assertThat(product.denseRow(row)).containsExactly(b.transposeTimes(dense), within(1e-10));
        }
    }

    @Property(seed = "1", tries = 20)
    void cliquesAndUnionsHoldJustTheirPairs(@ForAll long seed) {
        Random random = new Random(seed);
        List<int[]> cliques = IntStream.range(0, 12)
                .mapToObj(k -> random.ints(5, -1, COLUMNS).toArray())
                .toList();
        SparsePattern.Builder expected = new SparsePattern.Builder(COLUMNS);
        cliques.forEach(clique -> Arrays.stream(clique)
                .filter(i -> i >= 0)
                .forEach(i -> Arrays.stream(clique).filter(j -> j >= 0).forEach(j -> expected.add(i, j))));

        SparsePattern joined = SparsePattern.ofCliques(COLUMNS, cliques.subList(0, 5))
                .union(SparsePattern.ofCliques(COLUMNS, cliques.subList(5, 12)));

        assertThat(joined.matches(expected.build())).isTrue();
    }

    @Test
    void aPairThatThePatternLacksIsNotTakenAsZero() {
        SparseRows a = new SparseRows.Builder(2).add(0, 1).add(1, 1).endRow().build();

        assertThatThrownBy(() -> a.quadraticForms(SymmetricMatrix.identity(2)))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
