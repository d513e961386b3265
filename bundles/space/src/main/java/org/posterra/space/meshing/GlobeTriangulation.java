package org.posterra.space.meshing;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Coordinate;

/** A Delaunay triangulation of unit vectors, which is their convex hull. It starts as an octahedron. */
final class GlobeTriangulation extends Triangulation {
    GlobeTriangulation() {
        super(
                List.of(
                        new Coordinate(1, 0, 0),
                        new Coordinate(0, 1, 0),
                        new Coordinate(-1, 0, 0),
                        new Coordinate(0, -1, 0),
                        new Coordinate(0, 0, 1),
                        new Coordinate(0, 0, -1)),
                new int[] {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 1, 0, 5, 2, 1, 5, 3, 2, 5, 0, 3, 5});
    }

    static Vector3D vector(Coordinate place) {
        return new Vector3D(place.x, place.y, place.getZ());
    }

    static Coordinate place(Vector3D vector) {
        return new Coordinate(vector.getX(), vector.getY(), vector.getZ());
    }

    /** The sign of a . (b x c), with zero for what rounding could have made. The differences keep short edges accurate. */
    private static int sign(Coordinate a, double share, Coordinate b, Coordinate c, Coordinate origin) {
        double bx = b.x - origin.x;
        double by = b.y - origin.y;
        double bz = b.getZ() - origin.getZ();
        double cx = c.x - origin.x;
        double cy = c.y - origin.y;
        double cz = c.getZ() - origin.getZ();
        double volume = (a.x - share * origin.x) * (by * cz - bz * cy)
                + (a.y - share * origin.y) * (bz * cx - bx * cz)
                + (a.getZ() - share * origin.getZ()) * (bx * cy - by * cx);
        double size = bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
        return Math.abs(volume) <= 1e-14 * (share == 0 ? Math.sqrt(size) : size) ? 0 : (int) Math.signum(volume);
    }

    @Override
    int side(int edge, Coordinate place) {
        return sign(place, 0, from(edge), to(edge), place);
    }

    /** Inside the circle is above the triangle's plane. */
    @Override
    boolean inCircle(int triangle, Coordinate place) {
        return sign(place, 1, from(3 * triangle + 1), from(3 * triangle + 2), from(3 * triangle)) > 0;
    }

    /** The centre of a triangle's circle. */
    Vector3D circumcentre(int triangle) {
        Vector3D first = vector(from(3 * triangle));
        return vector(from(3 * triangle + 1))
                .subtract(first)
                .crossProduct(vector(from(3 * triangle + 2)).subtract(first))
                .normalize();
    }
}
