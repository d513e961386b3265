package org.posterra.layers.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Contours;
import org.posterra.space.Globe;
import org.posterra.space.Sites;

/**
 * The meridian at which a map of the whole {@link Globe} is cut.
 *
 * @param middle the x of the one opposite
 */
public record Seam(double middle) {
    private static final double TURN = 4 * Globe.POLE;

    /** At 180 degrees, unless a cut at Greenwich gives a far narrower map of these places. */
    static Seam around(Sites places) {
        Seam usual = new Seam(0);
        Seam other = new Seam(TURN / 2);
        return other.apply(places).envelope().getWidth()
                        < 2 * usual.apply(places).envelope().getWidth() / 3
                ? other
                : usual;
    }

    Sites apply(Sites places) {
        return new Sites(
                Vectors.map(places.x(), x -> Globe.near(x, middle)),
                Vectors.map(places.y(), y -> Math.abs(y) <= Globe.POLE * (1 + 1e-9) ? y : Double.NaN));
    }

    /** Polygons are cut where they cross it. Other shapes stay as they are. */
    Geometry apply(Geometry shape) {
        if (!(shape instanceof Polygonal) || shape.isEmpty()) {
            return shape;
        }
        List<Geometry> parts = new ArrayList<>();
        for (int k = 0; k < shape.getNumGeometries(); k++) {
            Polygon polygon = (Polygon) shape.getGeometryN(k);
            Geometry part = inside(polygon.getExteriorRing());
            for (int h = 0; h < polygon.getNumInteriorRing(); h++) {
                part = OverlayNGRobust.overlay(part, inside(polygon.getInteriorRingN(h)), OverlayNG.DIFFERENCE);
            }
            parts.add(part);
        }
        return OverlayNGRobust.union(parts);
    }

    /** Whether a shape needs no cutting: it lies within the map, and has no edge that jumps across it. */
    boolean spares(Geometry shape) {
        for (Object line : LinearComponentExtracter.getLines(shape)) {
            Coordinate[] ring = ((Geometry) line).getCoordinates();
            for (int k = 0; k < ring.length; k++) {
                if (Globe.near(ring[k].x, middle) != ring[k].x
                        || (k > 0 && Math.abs(ring[k].x - ring[k - 1].x) > TURN / 2)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** A ring that goes all the way round holds the nearer pole. */
    private Geometry inside(LinearRing ring) {
        List<Coordinate> path = new ArrayList<>();
        double x = middle;
        for (Coordinate vertex : ring.getCoordinates()) {
            x = Globe.near(vertex.x, x);
            path.add(new Coordinate(x, vertex.y));
        }
        Coordinate first = path.get(0);
        if (Math.abs(x - first.x) > TURN / 2) {
            double pole = Math.copySign(Globe.POLE, ring.getEnvelopeInternal().centre().y);
            path.addAll(List.of(new Coordinate(x, pole), new Coordinate(first.x, pole), first));
        }
        GeometryFactory factory = ring.getFactory();
        Geometry whole = GeometryFixer.fix(factory.createPolygon(path.toArray(Coordinate[]::new)));
        Geometry map = factory.toGeometry(new Envelope(middle - TURN / 2, middle + TURN / 2, -Globe.POLE, Globe.POLE));
        return OverlayNGRobust.union(IntStream.rangeClosed(-1, 1)
                .mapToObj(turns -> AffineTransformation.translationInstance(turns * TURN, 0)
                        .transform(whole))
                .<Geometry>map(copy -> Contours.polygonsOf(OverlayNGRobust.overlay(copy, map, OverlayNG.INTERSECTION)))
                .toList());
    }
}
