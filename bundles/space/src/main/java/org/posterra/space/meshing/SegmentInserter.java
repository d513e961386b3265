package org.posterra.space.meshing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;

/** Forces segments into a triangulation by flipping away the edges that cross them (Sloan 1993). */
final class SegmentInserter {
    private final Triangulation mesh;

    SegmentInserter(Triangulation mesh) {
        this.mesh = mesh;
    }

    /** Inserts a closed ring, which may touch earlier rings but not cross them. */
    void insertRing(Coordinate[] ring) {
        int[] vertices = Arrays.stream(ring)
                .mapToInt(place -> mesh.insert(mesh.locate(place), place))
                .toArray();
        for (int k = 1; k < vertices.length; k++) {
            int from = vertices[k - 1];
            while (from != vertices[k]) {
                from = insertTowards(from, vertices[k]);
            }
        }
    }

    /** Fixes the segment from a vertex as far as the first vertex on the way to the target, which it returns. */
    private int insertTowards(int start, int target) {
        Coordinate a = mesh.vertex(start);
        Coordinate b = mesh.vertex(target);
        // Turn about the start to the triangle through which the segment leaves it.
        int edge = mesh.leaving(start);
        while (mesh.side(edge, b) < 0 || mesh.side(Triangulation.previous(edge), b) <= 0) {
            edge = mesh.twin(Triangulation.previous(edge));
        }
        Deque<int[]> crossing = new ArrayDeque<>();
        int end = mesh.origin(Triangulation.next(edge));
        int side = mesh.side(edge, b);
        edge = Triangulation.next(edge);
        while (side != 0) {
            if (mesh.isFixed(edge)) {
                throw new IllegalStateException("Two rings of the mesh outline cross");
            }
            crossing.add(ends(edge));
            int beyond = mesh.twin(edge);
            end = mesh.origin(Triangulation.previous(beyond));
            side = Orientation.index(a, b, mesh.vertex(end));
            edge = side > 0 ? Triangulation.next(beyond) : Triangulation.previous(beyond);
        }
        List<int[]> made = flipAway(crossing, a, mesh.vertex(end));
        mesh.fix(find(new int[] {start, end}));
        made.forEach(ends -> mesh.suspect(find(ends)));
        mesh.legalise();
        return end;
    }

    /** Some crossing edge can always be flipped, so the queue empties. Returns the new edges. */
    private List<int[]> flipAway(Deque<int[]> crossing, Coordinate a, Coordinate b) {
        List<int[]> made = new ArrayList<>();
        long allowed = 100 + 4 * (long) Math.pow(crossing.size(), 3);
        while (!crossing.isEmpty()) {
            if (allowed-- == 0) {
                throw new IllegalStateException("A segment of the mesh outline could not be recovered");
            }
            int edge = find(crossing.poll());
            if (mesh.canFlip(edge)) {
                edge = mesh.flip(edge);
            }
            boolean crosses = Orientation.index(a, b, mesh.from(edge)) * Orientation.index(a, b, mesh.to(edge)) < 0;
            (crosses ? crossing : made).add(ends(edge));
        }
        return made;
    }

    /** Flips renumber half-edges, so an edge is remembered by its two vertices, the later one first. */
    private int[] ends(int edge) {
        int a = mesh.origin(edge);
        int b = mesh.origin(Triangulation.next(edge));
        return new int[] {Math.max(a, b), Math.min(a, b)};
    }

    private int find(int[] ends) {
        int edge = mesh.leaving(ends[0]);
        while (mesh.origin(Triangulation.next(edge)) != ends[1]) {
            edge = mesh.twin(Triangulation.previous(edge));
        }
        return edge;
    }
}
