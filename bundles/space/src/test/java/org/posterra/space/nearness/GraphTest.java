package org.posterra.space.nearness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Progress;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;
import org.posterra.space.Sites;

class GraphTest {
    /** Squares on a lattice, each shrunk by half the gap on every side. */
    private static List<Geometry> lattice(int side, double gap) {
        return IntStream.range(0, side * side)
                .mapToObj(k -> new GeometryFactory()
                        .toGeometry(new Envelope(
                                k % side + gap / 2,
                                k % side + 1 - gap / 2,
                                k / side + gap / 2,
                                k / side + 1 - gap / 2)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "0,0,true,24",
        "0,0,false,42",
        "0.01,0,false,0",
        "0.01,0.02,true,24",
        "0.01,0.02,false,42",
        "-0.01,0.02,true,24"
    })
    void aLatticeHasItsKnownLinksAndSnappingClosesGaps(double gap, double snap, boolean rook, int links) {
        assertThat(Contiguity.of(lattice(4, gap), rook, snap, Progress.NONE).links())
                .isEqualTo(links);
    }

    @Test
    void bordersNeedNotShareVerticesAndIslandsAreListed() {
        GeometryFactory factory = new GeometryFactory();
        Geometry enclave = factory.toGeometry(new Envelope(4, 5, -5, -4));
        Graph graph = Contiguity.of(
                List.of(
                        factory.toGeometry(new Envelope(0, 10, -10, 0)).difference(enclave),
                        factory.toGeometry(new Envelope(20, 21, 0, 1)),
                        factory.toGeometry(new Envelope(3, 4, 0, 1)),
                        enclave),
                true,
                0,
                Progress.NONE);
        assertThat(graph.islands()).containsExactly(1);
        assertThat(graph.groups()).containsExactly(new int[] {0, 2, 3});
        assertThat(graph.among(new int[] {2, 3}).links()).isZero();
    }

    @Property(seed = "1", tries = 40)
    void distanceGraphsMatchBruteForce(
            @ForAll @IntRange(min = 2, max = 60) int size,
            @ForAll @IntRange(min = 1, max = 6) int k,
            @ForAll long seed) {
        Random random = new Random(seed);
        Sites sites =
                new Sites(random.doubles(size).toArray(), random.doubles(size).toArray());
        double[][] distances = new double[size][];
        Arrays.setAll(
                distances,
                i -> IntStream.range(0, size)
                        .mapToDouble(j -> Math.hypot(sites.x()[i] - sites.x()[j], sites.y()[i] - sites.y()[j]))
                        .toArray());
        double[] reach = Arrays.stream(distances)
                .mapToDouble(row -> Arrays.stream(row).sorted().toArray()[Math.min(k, size - 1)])
                .toArray();
        SymmetricMatrix nearest = new Proximity(sites).nearest(k, Progress.NONE).adjacency();
        SymmetricMatrix within = new Proximity(sites).within(0.2, Progress.NONE).adjacency();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                assertThat(nearest.get(i, j) == 1).isEqualTo(distances[i][j] <= Math.max(reach[i], reach[j]));
                assertThat(within.get(i, j) == 1).isEqualTo(distances[i][j] <= 0.2);
            }
        }
    }
}
