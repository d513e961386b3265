package org.posterra.numeric.cholesky;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.posterra.numeric.sparse.SparsePattern;

class OrderingTest {
    @Property(seed = "1", tries = 60)
    void aSeparatorLeavesNoEdgeBetweenItsSides(
            @ForAll @IntRange(min = 2, max = 600) int size, @ForAll @IntRange(max = 8) int degree, @ForAll long seed) {
        int[][] neighbours = randomGraph(size, degree, seed);
        Separator separator = Separator.of(Graph.among(IntStream.range(0, size).toArray(), neighbours));

        assertThat(IntStream.range(0, size))
                .allMatch(v ->
                        separator.part(v) != 0 || Arrays.stream(neighbours[v]).noneMatch(u -> separator.part(u) == 1));
    }

    @Test
    void aMeshIsCutAlongAStripAndSeparateMeshesForNothing() {
        assertThat(separatorSize(MeshPatterns.of(50, 1, 0, new Random(1)))).isBetween(70L, 110L);
        assertThat(separatorSize(MeshPatterns.of(20, 2, 0, new Random(1)))).isZero();
    }

    @Property(seed = "2", tries = 30)
    void dissectionOrdersEveryNodeOfAnyGraphOnce(
            @ForAll @IntRange(min = 1, max = 1500) int size, @ForAll @IntRange(max = 8) int degree, @ForAll long seed) {
        int[] order = NestedDissection.order(randomGraph(size, degree, seed));

        Arrays.sort(order);
        assertThat(order).isEqualTo(IntStream.range(0, size).toArray());
    }

    @Property(seed = "3", tries = 60)
    void columnCountsAgreeWithElimination(
            @ForAll @IntRange(min = 1, max = 80) int size, @ForAll @IntRange(max = 5) int degree, @ForAll long seed) {
        int[][] neighbours = randomGraph(size, degree, seed);
        EliminationTree tree = EliminationTree.of(neighbours, MinimumDegree.order(neighbours));

        boolean[][] filled = new boolean[size][size];
        for (int v = 0; v < size; v++) {
            for (int u : neighbours[v]) {
                filled[tree.position()[v]][tree.position()[u]] = true;
            }
        }
        for (int j = 0; j < size; j++) {
            boolean[] column = filled[j];
            int[] below = IntStream.range(j + 1, size).filter(i -> column[i]).toArray();
            Arrays.stream(below).forEach(a -> Arrays.stream(below).forEach(b -> filled[a][b] = true));
            assertThat(tree.counts()[j]).isEqualTo(below.length + 1);
            assertThat(tree.parent()[j]).isEqualTo(below.length == 0 ? -1 : below[0]);
        }
    }

    @Test
    void aLargeMeshIsDissectedWithItsDenseRowsLast() {
        SparsePattern pattern = MeshPatterns.of(160, 1, 2, new Random(1));
        int[][] neighbours = pattern.neighbours();

        EliminationTree chosen = Ordering.choose(neighbours, pattern.entries());

        assertThat(chosen.work())
                .isLessThan(0.85
                        * EliminationTree.of(neighbours, MinimumDegree.order(neighbours))
                                .work());
        assertThat(Arrays.copyOfRange(chosen.order(), 160 * 160, pattern.size()))
                .containsExactlyInAnyOrder(160 * 160, 160 * 160 + 1);
    }

    private static long separatorSize(SparsePattern pattern) {
        int[] nodes = IntStream.range(0, pattern.size()).toArray();
        Separator separator = Separator.of(Graph.among(nodes, pattern.neighbours()));
        assertThat(separator.isBalanced()).isTrue();
        return Arrays.stream(nodes)
                .filter(v -> separator.part(v) == Separator.BETWEEN)
                .count();
    }

    private static int[][] randomGraph(int size, int degree, long seed) {
        return SparseFixtures.positiveDefinite(size, (double) degree / size, new Random(seed))
                .pattern()
                .neighbours();
    }
}
