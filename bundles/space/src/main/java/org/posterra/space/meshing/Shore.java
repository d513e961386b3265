package org.posterra.space.meshing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.posterra.core.Lazy;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * The edge of a mesh of water. It finds where on the mesh any place belongs: one on land belongs to the nearest shore, and
 * one that the simplified shore has put across a spit goes back to its own side. Safe for several threads.
 */
public final class Shore {
    private static final int CANDIDATES = 12;

    private final Mesh mesh;

    /** Each as 3t + k, for the side of triangle t from its corner k to the next. */
    private final int[] sides;

    private final double[] lengths;
    private final SiteIndex middles;
    private final Lazy<PreparedGeometry> trueShore;
    private final GeometryFactory factory = new GeometryFactory();

    public Shore(Mesh mesh, Geometry water) {
        this.mesh = mesh;
        long[] directed = IntStream.range(0, 3 * mesh.triangles())
                .mapToLong(side -> key(from(side), to(side)))
                .sorted()
                .toArray();
        sides = IntStream.range(0, directed.length)
                .filter(side -> Arrays.binarySearch(directed, key(to(side), from(side))) < 0)
                .toArray();
        lengths = new double[mesh.nodes().size()];
        for (int side : sides) {
            lengths[from(side)] += segment(side).getLength() / 2;
            lengths[to(side)] += segment(side).getLength() / 2;
        }
        middles = new SiteIndex(new Sites(
                Arrays.stream(sides)
                        .mapToDouble(side -> segment(side).midPoint().x)
                        .toArray(),
                Arrays.stream(sides)
                        .mapToDouble(side -> segment(side).midPoint().y)
                        .toArray()));
        trueShore = new Lazy<>(() -> PreparedGeometryFactory.prepare(water.getBoundary()));
    }

    private static long key(int from, int to) {
        return (long) from << Integer.SIZE | to;
    }

    private int from(int side) {
        return mesh.corner(side / 3, side % 3);
    }

    private int to(int side) {
        return mesh.corner(side / 3, (side + 1) % 3);
    }

    private LineSegment segment(int side) {
        Sites nodes = mesh.nodes();
        return new LineSegment(nodes.x()[from(side)], nodes.y()[from(side)], nodes.x()[to(side)], nodes.y()[to(side)]);
    }

    /** Each node's share of the shore. */
    public double[] lengths() {
        return lengths.clone();
    }

    /** A triangle, and how far the place was moved to lie in it. */
    public record Berth(int triangle, double distance) {}

    /** The barycentric weights go into {@code weights}. */
    public Berth locate(double x, double y, double[] weights) {
        int triangle = mesh.locate(x, y, weights);
        Coordinate place = new Coordinate(x, y);
        if (triangle >= 0 && (!touches(triangle) || sees(place, triangle))) {
            return new Berth(triangle, 0);
        }
        SiteIndex.Search search = middles.search(CANDIDATES).at(x, y);
        List<Integer> near = IntStream.range(0, search.size())
                .mapToObj(rank -> sides[search.site(rank)])
                .sorted(Comparator.comparingDouble(side -> segment(side).distance(place)))
                .toList();

        Optional<Integer> seen = near.stream()
                .filter(side -> segment(side).distance(place) < mesh.longestEdge(side / 3) / 3 && sees(place, side / 3))
                .findFirst();
        if (triangle >= 0 && seen.isEmpty()) {
            return new Berth(triangle, 0);
        }
        int side = seen.orElse(near.get(0));
        double share = segment(side).segmentFraction(place);
        weights[side % 3] = 1 - share;
        weights[(side + 1) % 3] = share;
        weights[(side + 2) % 3] = 0;
        return new Berth(side / 3, segment(side).distance(place));
    }

    private boolean touches(int triangle) {
        return lengths[mesh.corner(triangle, 0)] + lengths[mesh.corner(triangle, 1)] + lengths[mesh.corner(triangle, 2)]
                > 0;
    }

    /** Whether the true shore leaves a straight way to the triangle's middle. */
    private boolean sees(Coordinate place, int triangle) {
        return !trueShore.get().intersects(factory.createLineString(new Coordinate[] {
            place, mesh.triangle(triangle).centroid()
        }));
    }
}
