package org.posterra.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Envelope;

/**
 * Point location on the globe, along a ray from the centre. The ray meets one face of a cube, where the triangles have
 * straight sides, as in any gnomonic projection. No edge may span more than 30 degrees.
 */
final class GlobeLocator {
    /** A triangle that reaches a face has every corner at least so far towards it. */
    private static final double LEAST_DEPTH = 0.05;

    private final int[] corners;
    private final double[][] directions;
    private final List<TriangleLocator> faces;

    GlobeLocator(List<Vector3D> nodes, int[] corners) {
        this.corners = corners;
        directions = nodes.stream().map(Vector3D::toArray).toArray(double[][]::new);
        faces = IntStream.range(0, 6).mapToObj(this::face).toList();
    }

    private static double depth(double[] direction, int face) {
        return face < 3 ? direction[face] : -direction[face - 3];
    }

    /** Opposite faces have their axes swapped, so that triangles are anticlockwise on both. */
    private static double along(double[] direction, int face, int axis) {
        return direction[(face + 1 + (face < 3 ? axis : 1 - axis)) % 3] / depth(direction, face);
    }

    private TriangleLocator face(int face) {
        Sites flat = new Sites(
                Arrays.stream(directions)
                        .mapToDouble(one -> along(one, face, 0))
                        .toArray(),
                Arrays.stream(directions)
                        .mapToDouble(one -> along(one, face, 1))
                        .toArray());
        Envelope square = new Envelope(-1, 1, -1, 1);
        return new TriangleLocator(
                flat,
                corners,
                square,
                IntStream.range(0, corners.length / 3)
                        .filter(t -> {
                            Envelope bounds = new Envelope();
                            for (int k = 3 * t; k < 3 * t + 3; k++) {
                                if (depth(directions[corners[k]], face) < LEAST_DEPTH) {
                                    return false;
                                }
                                bounds.expandToInclude(flat.x()[corners[k]], flat.y()[corners[k]]);
                            }
                            return bounds.intersects(square);
                        })
                        .toArray());
    }

    int locate(double x, double y, double[] weights) {
        double[] ray = Globe.direction(x, y).toArray();
        int face = 0;
        for (int other = 1; other < 6; other++) {
            face = depth(ray, other) > depth(ray, face) ? other : face;
        }
        int triangle = faces.get(face).locate(along(ray, face, 0), along(ray, face, 1), weights);
        if (triangle >= 0) {
            double sum = 0;
            for (int k = 0; k < 3; k++) {
                weights[k] /= depth(directions[corners[3 * triangle + k]], face);
                sum += weights[k];
            }
            for (int k = 0; k < 3; k++) {
                weights[k] /= sum;
            }
        }
        return triangle;
    }
}
