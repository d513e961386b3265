package org.posterra.space.meshing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/**
 * The closed rings that a mesh must follow: first the outer edge, then the study area's shells and holes. The study
 * area is grown and simplified to the scale of the mesh, so it still covers what was asked for but no detail of a
 * coastline can force tiny triangles.
 */
record Outline(List<Coordinate[]> rings, Envelope envelope) {
    static Outline of(Geometry hull, Optional<Geometry> boundary, MeshSettings settings) {
        double tolerance = Math.min(settings.innerEdge() / 4, settings.margin());
        Geometry area = boundary.map(detailed -> cover(detailed, tolerance))
                .orElseGet(() -> grow(hull, settings.margin(), Math.min(tolerance, settings.margin() / 4)));
        Geometry everything = area.getFactory()
                .createGeometryCollection(new Geometry[] {area, hull})
                .convexHull();
        // Without a ring this outer edge only encloses triangles that are thrown away.
        double width = Math.max(settings.extension(), tolerance);
        Geometry outer = grow(everything, width, Math.min(width / 4, settings.outerEdge() / 4));
        return around(outer, area, 4 * tolerance * tolerance);
    }

    /** Holes of no more than the least area are filled. */
    static Outline around(Geometry outer, Geometry area, double leastHole) {
        List<Coordinate[]> rings = new ArrayList<>();
        rings.add(outer.getCoordinates());
        for (Object part : PolygonExtracter.getPolygons(area)) {
            Polygon polygon = (Polygon) part;
            rings.add(polygon.getExteriorRing().getCoordinates());
            for (int h = 0; h < polygon.getNumInteriorRing(); h++) {
                Coordinate[] hole = polygon.getInteriorRingN(h).getCoordinates();
                if (Area.ofRing(hole) > leastHole) {
                    rings.add(hole);
                }
            }
        }
        return new Outline(
                rings.stream().map(CoordinateArrays::removeRepeatedPoints).toList(), outer.getEnvelopeInternal());
    }

    /** The three steps move the edge by at most 0.25, -1 and 0.6 tolerances, so the result covers the input. */
    private static Geometry cover(Geometry detailed, double tolerance) {
        Geometry rough = TopologyPreservingSimplifier.simplify(detailed, tolerance / 4);
        return DouglasPeuckerSimplifier.simplify(BufferOp.bufferOp(rough, tolerance, 3), 0.6 * tolerance);
    }

    private static Geometry grow(Geometry convex, double distance, double tolerance) {
        return DouglasPeuckerSimplifier.simplify(BufferOp.bufferOp(convex, distance, 8), tolerance);
    }
}
