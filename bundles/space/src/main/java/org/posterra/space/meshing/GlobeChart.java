package org.posterra.space.meshing;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.posterra.space.Globe;
import org.posterra.space.Sites;

/**
 * Lambert's azimuthal equal-area map of the globe, about axes that the sites themselves set. What is computed on it, a
 * mesh or a default prior, therefore turns with them.
 */
public final class GlobeChart {
    private static final double VANISHING = 1e-6;

    private final Vector3D up;
    private final Vector3D first;
    private final Vector3D second;
    private final double middle;

    /** The centre is the sites' mean direction, and the first axis is where they lean from it. */
    public GlobeChart(Sites sites) {
        middle = Globe.middle(sites);
        List<Vector3D> all = Globe.directions(sites);
        Vector3D mean = all.stream().reduce(Vector3D.ZERO, Vector3D::add);
        up = mean.getNorm() > VANISHING * all.size() ? mean.normalize() : Vector3D.PLUS_K;
        Vector3D lean = all.stream()
                .map(one -> one.subtract(one.dotProduct(up), up).scalarMultiply(one.distanceSq(up)))
                .reduce(Vector3D.ZERO, Vector3D::add);
        double most =
                all.stream().mapToDouble(one -> Math.pow(one.distance(up), 3)).sum();
        first = lean.getNorm() > VANISHING * most
                ? lean.subtract(lean.dotProduct(up), up).normalize()
                : up.orthogonal();
        second = up.crossProduct(first);
    }

    /** Places on the globe, as they lie on the chart. */
    public Sites project(Sites sites) {
        Sites flat = new Sites(new double[sites.size()], new double[sites.size()]);
        List<Vector3D> all = Globe.directions(sites);
        for (int i = 0; i < all.size(); i++) {
            double chord = Globe.RADIUS * all.get(i).distance(up);
            double bearing =
                    Math.atan2(all.get(i).dotProduct(second), all.get(i).dotProduct(first));
            flat.x()[i] = chord * Math.cos(bearing);
            flat.y()[i] = chord * Math.sin(bearing);
        }
        return flat;
    }

    /** The unit vector of a place on the chart, along the chart's own axes. */
    static Vector3D lift(double x, double y) {
        double square = (x * x + y * y) / (Globe.RADIUS * Globe.RADIUS);
        double across = Math.sqrt(Math.max(0, 1 - square / 4)) / Globe.RADIUS;
        return new Vector3D(across * x, across * y, 1 - square / 2).normalize();
    }

    /** The places on the globe of such vectors. */
    Sites places(List<Vector3D> own) {
        return Globe.places(
                own.stream()
                        .map(one -> new Vector3D(one.getX(), first, one.getY(), second, one.getZ(), up))
                        .toList(),
                middle);
    }
}
