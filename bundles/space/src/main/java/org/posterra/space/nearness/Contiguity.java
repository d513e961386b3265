package org.posterra.space.nearness;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.index.hprtree.HPRtree;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.space.Graph;

/**
 * Neighbours by shared borders. Borders are compared as segments, so polygons need not share vertices, and slivers and
 * gaps up to the snap distance do no harm.
 */
public final class Contiguity {
    /** Around a corner, contacts spread over at most so many snap distances. */
    private static final double CORNER = 3;

    private record Border(int area, LineSegment segment) {}

    private Contiguity() {}

    /**
     * Links the polygons whose borders come within {@code snap} of each other.
     *
     * @param rook whether they must do so at more than one point
     */
    public static Graph of(List<Geometry> polygons, boolean rook, double snap, Progress progress) {
        HPRtree index = new HPRtree();
        List<List<LineSegment>> borders =
                polygons.stream().map(Contiguity::segments).toList();
        for (int area = 0; area < borders.size(); area++) {
            for (LineSegment segment : borders.get(area)) {
                index.insert(new Envelope(segment.p0, segment.p1), new Border(area, segment));
            }
        }
        index.build();
        List<Map<Integer, Envelope>> contacts = Parallel.map(borders.size(), area -> {
            progress.checkCancelled();
            return contacts(area, borders.get(area), index, snap);
        });
        SparsePattern.Builder links = new SparsePattern.Builder(polygons.size());
        for (int area = 0; area < contacts.size(); area++) {
            for (Map.Entry<Integer, Envelope> contact : contacts.get(area).entrySet()) {
                if (!rook || contact.getValue().getDiameter() > CORNER * snap) {
                    links.add(area, contact.getKey());
                }
            }
        }
        return new Graph(links.build());
    }

    private static List<LineSegment> segments(Geometry polygon) {
        List<LineSegment> segments = new ArrayList<>();
        for (Object ring : LinearComponentExtracter.getLines(polygon)) {
            Coordinate[] vertices = ((LineString) ring).getCoordinates();
            for (int k = 1; k < vertices.length; k++) {
                segments.add(new LineSegment(vertices[k - 1], vertices[k]));
            }
        }
        return segments;
    }

    /** For each later area that this one touches, the box around the places where it does. */
    private static Map<Integer, Envelope> contacts(int area, List<LineSegment> own, HPRtree index, double snap) {
        Map<Integer, Envelope> contacts = new HashMap<>();
        for (LineSegment segment : own) {
            Envelope reach = new Envelope(segment.p0, segment.p1);
            reach.expandBy(snap);
            index.query(reach, item -> {
                Border other = (Border) item;
                if (other.area > area && segment.distance(other.segment) <= snap) {
                    Envelope box = contacts.computeIfAbsent(other.area, key -> new Envelope());
                    box.expandToInclude(segment.closestPoints(other.segment)[0]);
                    includeNearEnds(segment, other.segment, snap, box);
                    includeNearEnds(other.segment, segment, snap, box);
                }
            });
        }
        return contacts;
    }

    private static void includeNearEnds(LineSegment segment, LineSegment other, double snap, Envelope box) {
        for (Coordinate end : List.of(segment.p0, segment.p1)) {
            if (other.distance(end) <= snap) {
                box.expandToInclude(end);
            }
        }
    }
}
