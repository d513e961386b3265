package org.posterra.space.meshing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * A constrained Delaunay triangulation under construction, kept Delaunay by edge flips (Lawson 1977). Triangle t owns
 * the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise. Orientation tests are JTS's robust ones, so triangles never
 * overlap; the circle test flips only when sure, so flipping always ends.
 */
class Triangulation {
    private final List<Coordinate> vertices = new ArrayList<>();
    private final Deque<Integer> suspects = new ArrayDeque<>();
    private int[] origin = new int[48];
    private int[] twin = new int[48];
    private boolean[] fixed = new boolean[48];
    /** For each triangle, how many rings enclose it. */
    private int[] depth = new int[16];
    /** For each vertex, a half-edge that leaves it. */
    private int[] leaving = new int[16];

    private int triangles;
    private int recent;
    private int turn;
    private IntConsumer onChange = triangle -> {};

    /** Starts with one triangle far outside the box. */
    Triangulation(Envelope box) {
        double reach = 8 * box.maxExtent();
        Coordinate centre = box.centre();
        addVertex(new Coordinate(centre.x - reach, centre.y - reach));
        addVertex(new Coordinate(centre.x + reach, centre.y - reach));
        addVertex(new Coordinate(centre.x, centre.y + reach));
        set(addTriangle(0), 0, 1, 2);
        Arrays.fill(twin, 0, 3, -1);
    }

    /** Starts with a closed surface, from the vertices of each triangle in turn. */
    Triangulation(List<Coordinate> places, int[] corners) {
        places.forEach(this::addVertex);
        for (int k = 0; k < corners.length; k += 3) {
            set(addTriangle(0), corners[k], corners[k + 1], corners[k + 2]);
        }
        for (int edge = 0; edge < corners.length; edge++) {
            for (int other = 0; other < edge; other++) {
                if (origin[edge] == origin[next(other)] && origin[other] == origin[next(edge)]) {
                    link(edge, other, false);
                }
            }
        }
    }

    static int next(int edge) {
        return edge % 3 == 2 ? edge - 2 : edge + 1;
    }

    static int previous(int edge) {
        return edge % 3 == 0 ? edge + 2 : edge - 1;
    }

    int vertexCount() {
        return vertices.size();
    }

    int triangleCount() {
        return triangles;
    }

    Coordinate vertex(int index) {
        return vertices.get(index);
    }

    int origin(int edge) {
        return origin[edge];
    }

    Coordinate from(int edge) {
        return vertices.get(origin[edge]);
    }

    Coordinate to(int edge) {
        return from(next(edge));
    }

    int twin(int edge) {
        return twin[edge];
    }

    int leaving(int vertex) {
        return leaving[vertex];
    }

    boolean isFixed(int edge) {
        return fixed[edge];
    }

    int depth(int triangle) {
        return depth[triangle];
    }

    /** Tells the listener of every triangle made or changed from now on. */
    void onChange(IntConsumer listener) {
        onChange = listener;
    }

    /** Makes an edge one that no flip may remove. */
    void fix(int edge) {
        fixed[edge] = true;
        fixed[twin[edge]] = true;
    }

    /** Positive if the place is left of the half-edge, negative if right, zero if in line. */
    int side(int edge, Coordinate place) {
        return Orientation.index(from(edge), to(edge), place);
    }

    /** Whether the place is certainly inside the triangle's circumcircle; the error bound is Shewchuk's (1997). */
    boolean inCircle(int triangle, Coordinate place) {
        double determinant = 0;
        double magnitude = 0;
        for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            Coordinate a = from(previous(edge));
            double lift = (a.x - place.x) * (a.x - place.x) + (a.y - place.y) * (a.y - place.y);
            double left = (from(edge).x - place.x) * (to(edge).y - place.y);
            double right = (to(edge).x - place.x) * (from(edge).y - place.y);
            determinant += lift * (left - right);
            magnitude += lift * (Math.abs(left) + Math.abs(right));
        }
        return determinant > 1e-14 * magnitude;
    }

    /** The triangle that holds a place. The walk varies its first edge, since a fixed choice can circle for ever. */
    int locate(Coordinate place) {
        return locate(place, recent);
    }

    /** The same, walking from a triangle that is known to be near. */
    int locate(Coordinate place, int near) {
        int triangle = near;
        for (int step = 0; step <= triangles; step++) {
            turn = turn * 1103515245 + 12345;
            int exit = exit(triangle, place, (turn >>> 16) % 3);
            if (exit < 0) {
                recent = triangle;
                return triangle;
            }
            triangle = twin[exit] / 3;
        }
        return IntStream.range(0, triangles)
                .filter(t -> exit(t, place, 0) < 0)
                .findFirst()
                .orElseThrow();
    }

    private int exit(int triangle, Coordinate place, int first) {
        for (int k = 0; k < 3; k++) {
            int edge = 3 * triangle + (first + k) % 3;
            if (side(edge, place) < 0) {
                return edge;
            }
        }
        return -1;
    }

    /** Adds a place that lies in or on the triangle, and returns its vertex, which may be an existing one. */
    int insert(int triangle, Coordinate place) {
        for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            if (from(edge).equals3D(place)) {
                return origin[edge];
            }
        }
        for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            if (side(edge, place) == 0) {
                return split(edge, place);
            }
        }
        int first = 3 * triangle;
        int[] fan = {triangle, addTriangle(depth[triangle]), addTriangle(depth[triangle])};
        return star(place, new int[] {first, first + 1, first + 2}, fan, false);
    }

    /** Whether {@link #split} would leave all four triangles the right way round. */
    boolean canSplit(int edge, Coordinate place) {
        return Arrays.stream(rim(edge)).allMatch(outer -> side(outer, place) > 0);
    }

    /** Replaces an edge by two that meet at a place on it, or within rounding of it. */
    int split(int edge, Coordinate place) {
        int near = edge / 3;
        int far = twin[edge] / 3;
        int[] fan = {near, addTriangle(depth[near]), far, addTriangle(depth[far])};
        return star(place, rim(edge), fan, fixed[edge]);
    }

    /** The four half-edges around the two triangles that share an edge, anticlockwise from its end. */
    private int[] rim(int edge) {
        return new int[] {next(edge), previous(edge), next(twin[edge]), previous(twin[edge])};
    }

    /** Joins a new vertex to each half-edge of a rim, in the given triangles. */
    private int star(Coordinate place, int[] rim, int[] fan, boolean alongSegment) {
        int vertex = addVertex(place);
        Rim saved = new Rim(rim);
        for (int k = 0; k < rim.length; k++) {
            int following = (k + 1) % rim.length;
            set(fan[k], saved.origins[k], saved.origins[following], vertex);
            saved.attach(k, 3 * fan[k]);
            link(3 * fan[k] + 1, 3 * fan[following] + 2, alongSegment && following % 2 == 0);
            suspects.push(3 * fan[k]);
        }
        legalise();
        return vertex;
    }

    /** Whether the two triangles at an edge form a strictly convex quadrilateral. */
    boolean canFlip(int edge) {
        Coordinate apex = from(previous(edge));
        Coordinate opposite = from(previous(twin[edge]));
        return Orientation.index(apex, opposite, from(edge)) < 0 && Orientation.index(apex, opposite, to(edge)) > 0;
    }

    /** Replaces an edge by the other diagonal, which it returns. The four edges around become suspects. */
    int flip(int edge) {
        int near = edge / 3;
        int far = twin[edge] / 3;
        Rim saved = new Rim(rim(edge));
        set(near, saved.origins[1], saved.origins[2], saved.origins[3]);
        set(far, saved.origins[3], saved.origins[0], saved.origins[1]);
        int[] places = {3 * far + 1, 3 * near, 3 * near + 1, 3 * far};
        for (int k = 0; k < 4; k++) {
            saved.attach(k, places[k]);
            suspects.push(places[k]);
        }
        link(3 * near + 2, 3 * far + 2, false);
        return 3 * near + 2;
    }

    /** Marks an edge to be tested by the next {@link #legalise}. */
    void suspect(int edge) {
        suspects.push(edge);
    }

    /** Flips suspect edges until all are fixed or locally Delaunay. */
    void legalise() {
        while (!suspects.isEmpty()) {
            int edge = suspects.pop();
            if (!fixed[edge] && twin[edge] >= 0 && inCircle(edge / 3, from(previous(twin[edge])))) {
                flip(edge);
            }
        }
    }

    /** Gives each triangle its depth: zero outside, and one more for each fixed edge crossed on the way in. */
    void markRegions() {
        Arrays.fill(depth, -1);
        Deque<Integer> level = new ArrayDeque<>(List.of(leaving[0] / 3));
        for (int rings = 0; !level.isEmpty(); rings++) {
            Deque<Integer> deeper = new ArrayDeque<>();
            while (!level.isEmpty()) {
                int triangle = level.pop();
                if (depth[triangle] < 0) {
                    depth[triangle] = rings;
                    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
                        if (twin[edge] >= 0) {
                            (fixed[edge] ? deeper : level).push(twin[edge] / 3);
                        }
                    }
                }
            }
            level = deeper;
        }
    }

    private int addVertex(Coordinate place) {
        if (vertices.size() == leaving.length) {
            leaving = Arrays.copyOf(leaving, 2 * leaving.length);
        }
        vertices.add(place);
        return vertices.size() - 1;
    }

    private int addTriangle(int rings) {
        if (triangles == depth.length) {
            depth = Arrays.copyOf(depth, 2 * triangles);
            origin = Arrays.copyOf(origin, 6 * triangles);
            twin = Arrays.copyOf(twin, 6 * triangles);
            fixed = Arrays.copyOf(fixed, 6 * triangles);
        }
        depth[triangles] = rings;
        return triangles++;
    }

    private void set(int triangle, int a, int b, int c) {
        int edge = 3 * triangle;
        origin[edge] = a;
        origin[edge + 1] = b;
        origin[edge + 2] = c;
        leaving[a] = edge;
        leaving[b] = edge + 1;
        leaving[c] = edge + 2;
        recent = triangle;
        onChange.accept(triangle);
    }

    private void link(int edge, int other, boolean isFixed) {
        twin[edge] = other;
        fixed[edge] = isFixed;
        if (other >= 0) {
            twin[other] = edge;
            fixed[other] = isFixed;
        }
    }

    /** What a loop of half-edges was attached to, saved before the triangles inside it are overwritten. */
    private final class Rim {
        final int[] origins;
        private final int[] twins;
        private final boolean[] wasFixed;

        Rim(int[] edges) {
            origins = new int[edges.length];
            twins = new int[edges.length];
            wasFixed = new boolean[edges.length];
            for (int k = 0; k < edges.length; k++) {
                origins[k] = origin[edges[k]];
                twins[k] = twin[edges[k]];
                wasFixed[k] = fixed[edges[k]];
            }
        }

        void attach(int k, int edge) {
            link(edge, twins[k], wasFixed[k]);
        }
    }
}
