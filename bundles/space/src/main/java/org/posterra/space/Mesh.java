package org.posterra.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.algorithm.Angle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Triangle;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;

/**
 * A triangulation. Triangles are anticlockwise, and those of the study area come before those of the outer ring, which
 * is there only to keep the edge of the mesh from distorting a field. Immutable.
 */
public final class Mesh {
    private final Sites nodes;
    private final int[] corners;
    private final int innerTriangles;
    private final Locator locator;

    /** The nodes' unit vectors if the mesh is of the globe, and otherwise none. */
    private final List<Vector3D> directions;

    private interface Locator {
        int locate(double x, double y, double[] weights);
    }

    @Internal
    public Mesh(Sites nodes, int[] corners, int innerTriangles) {
        this(nodes, corners, innerTriangles, false);
    }

    private Mesh(Sites nodes, int[] corners, int innerTriangles, boolean onGlobe) {
        this.nodes = nodes;
        this.corners = corners;
        this.innerTriangles = innerTriangles;
        directions = onGlobe ? Globe.directions(nodes) : List.of();
        locator = onGlobe ? new GlobeLocator(directions, corners)::locate : new TriangleLocator(nodes, corners)::locate;
    }

    /** Flat triangles that close around the whole {@link Globe}. */
    @Internal
    public static Mesh ofGlobe(Sites nodes, int[] corners) {
        return new Mesh(nodes, corners, corners.length / 3, true);
    }

    @Internal
    public boolean isOnGlobe() {
        return !directions.isEmpty();
    }

    /** Writes the step from one node to another. On the globe its two axes are the first node's own, along the ground. */
    @Internal
    public void step(int from, int to, double[] out) {
        if (isOnGlobe()) {
            Vector3D up = directions.get(from);
            Vector3D first = up.orthogonal();
            out[0] = Globe.RADIUS * first.dotProduct(directions.get(to));
            out[1] = Globe.RADIUS * up.crossProduct(first).dotProduct(directions.get(to));
        } else {
            out[0] = nodes.x()[to] - nodes.x()[from];
            out[1] = nodes.y()[to] - nodes.y()[from];
        }
    }

    /** A triangle in its true size and shape. */
    @Internal
    public Triangle flat(int triangle) {
        if (!isOnGlobe()) {
            return triangle(triangle);
        }
        Vector3D origin = directions.get(corner(triangle, 0));
        Vector3D base = directions.get(corner(triangle, 1)).subtract(origin);
        Vector3D side = directions.get(corner(triangle, 2)).subtract(origin);
        double scale = Globe.RADIUS / base.getNorm();
        return new Triangle(
                new Coordinate(0, 0),
                new Coordinate(scale * base.getNormSq(), 0),
                new Coordinate(
                        scale * base.dotProduct(side),
                        scale * base.crossProduct(side).getNorm()));
    }

    public Sites nodes() {
        return nodes;
    }

    public int triangles() {
        return corners.length / 3;
    }

    /** The node at corner 0, 1 or 2 of a triangle. */
    public int corner(int triangle, int corner) {
        return corners[3 * triangle + corner];
    }

    /** Whether the triangle is part of the study area. */
    public boolean isInner(int triangle) {
        return triangle < innerTriangles;
    }

    /** The triangle holding a place, with the place's barycentric weights in {@code weights}; -1 off the mesh. */
    public int locate(double x, double y, double[] weights) {
        return locator.locate(x, y, weights);
    }

    /** The bounding box of the study area. */
    public Envelope innerEnvelope() {
        Envelope envelope = new Envelope();
        for (int k = 0; k < 3 * innerTriangles; k++) {
            envelope.expandToInclude(nodes.x()[corners[k]], nodes.y()[corners[k]]);
        }
        return envelope;
    }

    /** The mean area of the study area's triangles. */
    public double typicalArea() {
        return IntStream.range(0, innerTriangles)
                        .mapToDouble(t -> flat(t).area())
                        .sum()
                / innerTriangles;
    }

    /** As it lies on a map. */
    public Triangle triangle(int triangle) {
        return new Triangle(place(triangle, 0), place(triangle, 1), place(triangle, 2));
    }

    private Coordinate place(int triangle, int corner) {
        int node = corner(triangle, corner);
        double x = nodes.x()[node];
        return new Coordinate(isOnGlobe() ? Globe.near(x, nodes.x()[corner(triangle, 0)]) : x, nodes.y()[node]);
    }

    /** A triangle's smallest angle, in degrees. */
    public double smallestAngle(int triangle) {
        Triangle t = flat(triangle);
        double atFirst = Angle.angleBetween(t.p1, t.p0, t.p2);
        double atSecond = Angle.angleBetween(t.p0, t.p1, t.p2);
        return Math.toDegrees(Math.min(Math.min(atFirst, atSecond), Math.PI - atFirst - atSecond));
    }

    public double longestEdge(int triangle) {
        return flat(triangle).longestSideLength();
    }

    public JsonObject toJson() {
        return (isOnGlobe() ? new JsonObject().put("globe", true) : new JsonObject())
                .pack("x", nodes.x())
                .pack("y", nodes.y())
                .pack("corners", corners)
                .put("innerTriangles", innerTriangles);
    }

    public static Mesh fromJson(JsonObject json) {
        Sites nodes = new Sites(json.packedDoubles("x"), json.packedDoubles("y"));
        int[] corners = json.packedInts("corners");
        int inner = json.integer("innerTriangles");
        if (inner < 1
                || inner > corners.length / 3
                || Arrays.stream(corners).anyMatch(n -> n < 0 || n >= nodes.size())) {
            throw new InputException("the mesh is inconsistent");
        }
        return new Mesh(nodes, corners, inner, json.has("globe"));
    }
}
