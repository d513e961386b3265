package org.posterra.space.meshing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.posterra.core.Progress;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SnappedSites;

class MesherTest {
    private static final MeshSettings SETTINGS = new MeshSettings(0.05, 0.1, 0.3, 0.02, 0.08, 0.3);

    private static Mesh mesh(Sites sites, Geometry boundary, MeshSettings settings) {
        return new Mesher(new SnappedSites(sites), Optional.ofNullable(boundary))
                .mesh(settings, 100_000, Progress.NONE)
                .orElseThrow();
    }

    /** Scattered, gridded (so co-circular), collinear, or in tight clumps with exact repeats. */
    private static Sites sites(int kind, int count, Random random) {
        double[] x = new double[count];
        double[] y = new double[count];
        for (int i = 0; i < count; i++) {
            x[i] = i < 2 ? i : random.nextDouble();
            y[i] = kind == 2 ? x[i] / 3 : random.nextDouble();
            if (kind % 2 == 1) {
                double jitter = kind == 3 && i % 2 == 0 ? 1e-11 * random.nextDouble() : 0;
                x[i] = Math.rint(8 * x[i]) / 8 + jitter;
                y[i] = Math.rint(8 * y[i]) / 8;
            }
        }
        return new Sites(x, y);
    }

    /** Positive areas, no directed edge twice, and Euler's formula for a disc: the triangles tile without overlap. */
    private static void assertTilesADisc(Mesh mesh) {
        Set<List<Integer>> directed = new HashSet<>();
        Set<Set<Integer>> edges = new HashSet<>();
        for (int t = 0; t < mesh.triangles(); t++) {
            assertThat(mesh.triangle(t).isCCW()).isTrue();
            for (int k = 0; k < 3; k++) {
                List<Integer> edge = List.of(mesh.corner(t, k), mesh.corner(t, (k + 1) % 3));
                assertThat(directed.add(edge)).isTrue();
                edges.add(Set.copyOf(edge));
            }
        }
        assertThat(mesh.nodes().size() - edges.size() + mesh.triangles()).isEqualTo(1);
    }

    @Property(seed = "1", tries = 60)
    void meetsItsLimitsAndHoldsEverySite(
            @ForAll @IntRange(max = 3) int kind, @ForAll @IntRange(min = 2, max = 400) int count, @ForAll long seed) {
        Sites sites = sites(kind, count, new Random(seed));
        Mesh mesh = mesh(sites, null, SETTINGS);
        assertTilesADisc(mesh);
        for (int t = 0; t < mesh.triangles(); t++) {
            assertThat(mesh.smallestAngle(t)).isGreaterThan(MeshSettings.SMALLEST_ANGLE - 1e-6);
            assertThat(mesh.longestEdge(t)).isLessThan((mesh.isInner(t) ? 0.1 : 0.3) + 1e-6);
        }
        double[] weights = new double[3];
        for (int i = 0; i < count; i++) {
            int t = mesh.locate(sites.x()[i], sites.y()[i], weights);
            assertThat(t >= 0 && mesh.isInner(t)).isTrue();
            double x = IntStream.range(0, 3)
                    .mapToDouble(k -> weights[k] * mesh.nodes().x()[mesh.corner(t, k)])
                    .sum();
            assertThat(x).isCloseTo(sites.x()[i], within(1e-12));
        }
        assertThat(mesh.locate(5, 5, weights)).isNegative();
        assertThat(mesh.locate(Double.NaN, 0.5, weights)).isNegative();
    }

    @Property(seed = "2", tries = 20)
    void orderOriginAndUnitsDoNotMatter(@ForAll @IntRange(max = 2) int kind, @ForAll long seed) {
        Sites sites = sites(kind, 80, new Random(seed));
        Sites moved = new Sites(
                IntStream.range(0, 80)
                        .mapToDouble(i -> 450_000 + 1000 * sites.x()[79 - i])
                        .toArray(),
                IntStream.range(0, 80)
                        .mapToDouble(i -> 5_000_000 + 1000 * sites.y()[79 - i])
                        .toArray());
        Mesh first = mesh(sites, null, SETTINGS);
        Mesh second = mesh(moved, null, new MeshSettings(50, 100, 300, 20, 80, 300));
        assertThat(second.toJson().text("corners")).isEqualTo(first.toJson().text("corners"));
    }

    @Property(seed = "3", tries = 60)
    void aSpikyOrSelfCrossingBoundaryIsCovered(@ForAll @IntRange(min = 3, max = 120) int corners, @ForAll long seed) {
        Random random = new Random(seed);
        Coordinate[] ring = new Coordinate[corners + 1];
        for (int k = 0; k < corners; k++) {
            double angle = 2 * Math.PI * k / corners + (seed % 2 == 0 ? 0.3 * random.nextGaussian() : 0);
            double radius = 0.05 + random.nextDouble();
            ring[k] = new Coordinate(0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle));
        }
        ring[corners] = ring[0];
        Polygon boundary = new GeometryFactory().createPolygon(ring);
        Sites sites = sites(0, 50, random);
        Mesh mesh = mesh(sites, boundary, SETTINGS);
        assertTilesADisc(mesh);
        double[] weights = new double[3];
        for (Coordinate corner : ring) {
            int t = mesh.locate(corner.x, corner.y, weights);
            assertThat(t >= 0 && mesh.isInner(t)).isTrue();
        }
        for (int i = 0; i < sites.size(); i++) {
            assertThat(mesh.locate(sites.x()[i], sites.y()[i], weights)).isNotNegative();
        }
    }

    @Test
    void aHoleIsOutsideTheStudyAreaAndEmptyWithoutARing() throws ParseException {
        Geometry lake = new WKTReader().read("POLYGON((0 0,1 0,1 1,0 1,0 0),(.3 .3,.7 .3,.7 .7,.3 .7,.3 .3))");
        Sites sites = sites(0, 40, new Random(1));
        double[] weights = new double[3];
        Mesh bridged = Mesh.fromJson(mesh(sites, lake, SETTINGS).toJson());
        assertThat(bridged.isInner(bridged.locate(0.5, 0.5, weights))).isFalse();
        assertThat(bridged.isInner(bridged.locate(0.29, 0.5, weights))).isTrue();
        Mesh open = mesh(sites, lake, new MeshSettings(0.05, 0.1, 0.3, 0.02, 0.08, 0));
        assertThat(open.locate(0.5, 0.5, weights)).isNegative();
        assertThat(open.locate(0.29, 0.5, weights)).isNotNegative();
    }

    @Test
    void theNodeCapAndCancellationStopIt() {
        Mesher mesher = new Mesher(new SnappedSites(sites(0, 100, new Random(1))), Optional.empty());
        assertThat(mesher.mesh(SETTINGS, 300, Progress.NONE)).isEmpty();
        assertThat(mesher.mesh(SETTINGS.coarser(1e-9), 1_000_000, Progress.NONE))
                .isEmpty();
        Progress cancelled = new Progress() {
            @Override
            public void report(double fraction, String task) {}

            @Override
            public void checkCancelled() {
                throw new CancellationException();
            }
        };
        assertThatThrownBy(() -> mesher.mesh(SETTINGS, 100_000, cancelled)).isInstanceOf(CancellationException.class);
    }

    @Test
    void finiteElementsIntegrateLinearFunctionsExactly() {
        Mesh mesh = mesh(sites(0, 60, new Random(7)), null, SETTINGS);
        FiniteElements elements = FiniteElements.of(mesh);
        double area = IntStream.range(0, mesh.triangles())
                .mapToDouble(t -> mesh.triangle(t).area())
                .sum();
        double[] plane = new double[mesh.nodes().size()];
        Arrays.setAll(plane, i -> 7 + 2 * mesh.nodes().x()[i] - 3 * mesh.nodes().y()[i]);
        double[] slope = elements.stiffness().times(plane);

        assertThat(Arrays.stream(elements.mass().values()).sum()).isCloseTo(area, within(1e-10));
        assertThat(Vectors.dot(plane, slope)).isCloseTo(13 * area, within(1e-8));
        SymmetricMatrix directed =
                FiniteElements.stiffness(mesh, elements.stiffness().pattern(), 5, 2, 1);
        assertThat(Vectors.dot(plane, directed.times(plane))).isCloseTo((5 * 4 + 2 * 9 - 2 * 6) * area, within(1e-8));
    }
}
