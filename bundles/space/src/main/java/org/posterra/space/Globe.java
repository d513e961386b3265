package org.posterra.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.posterra.core.Internal;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The earth as a sphere. A place on it is held as its longitude and latitude, each in metres of arc of a great circle, so
 * that grids, shapes and maps treat it as a plane. Whatever measures must come here.
 */
@Internal
public final class Globe {
    /** The mean radius of WGS 84, in metres. */
    public static final double RADIUS = 6_371_008.8;

    /** The y of the north pole. A whole turn of x is four times this. */
    public static final double POLE = RADIUS * Math.PI / 2;

    public static final double METRES_PER_DEGREE = POLE / 90;

    private Globe() {}

    /** The unit vector from the centre. */
    public static Vector3D direction(double x, double y) {
        return new Vector3D(x / RADIUS, y / RADIUS);
    }

    /** The places of unit vectors, within half a turn of a meridian. */
    public static Sites places(List<Vector3D> directions, double middle) {
        return new Sites(
                directions.stream()
                        .mapToDouble(one -> near(RADIUS * one.getAlpha(), middle))
                        .toArray(),
                directions.stream()
                        .mapToDouble(one -> RADIUS * Math.atan2(one.getZ(), Math.hypot(one.getX(), one.getY())))
                        .toArray());
    }

    /** The same meridian as x, within half a turn of another. */
    public static double near(double x, double middle) {
        return Math.abs(x - middle) <= 2 * POLE * (1 + 1e-12) ? x : middle + Math.IEEEremainder(x - middle, 4 * POLE);
    }

    /** The squares of the straight distances between some places, through the earth. */
    public static SymmetricMatrix.Entry squaredChords(Sites places) {
        List<Vector3D> all = directions(places);
        return (a, b) -> RADIUS * RADIUS * all.get(a).distanceSq(all.get(b));
    }

    public static List<Vector3D> directions(Sites places) {
        return IntStream.range(0, places.size())
                .mapToObj(i -> direction(places.x()[i], places.y()[i]))
                .toList();
    }

    /** The true area of a unit square at this y. */
    public static double shrinkage(double y) {
        return Math.max(0, Math.cos(y / RADIUS));
    }

    /** The true area of polygons, which is their area in Lambert's cylindrical projection. */
    public static double area(Geometry polygons) {
        Densifier densifier = new Densifier(polygons);
        densifier.setDistanceTolerance(METRES_PER_DEGREE / 2);
        densifier.setValidate(false);
        Geometry flat = densifier.getResultGeometry();
        return new GeometryEditor()
                .edit(flat, new GeometryEditor.CoordinateOperation() {
                    @Override
                    public Coordinate[] edit(Coordinate[] vertices, Geometry owner) {
                        return Arrays.stream(vertices)
                                .map(one -> new Coordinate(one.x, RADIUS * Math.sin(one.y / RADIUS)))
                                .toArray(Coordinate[]::new);
                    }
                })
                .getArea();
    }

    /** The meridian in the middle of the map that these places are on: that of Greenwich, or else the opposite one. */
    public static double middle(Sites places) {
        return places.envelope().getMaxX() > 2 * POLE * (1 + 1e-9) ? 2 * POLE : 0;
    }

    /** The box of longitudes and latitudes that holds the places with a margin. It goes all the way round if little would be left out. */
    public static Envelope box(Sites places, double margin) {
        Envelope box = places.envelope();
        double middle = middle(places);
        double south = Math.max(-POLE, box.getMinY() - margin);
        double north = Math.min(POLE, box.getMaxY() + margin);
        double wider = margin / Math.max(1e-9, shrinkage(Math.max(-south, north)));
        double west = box.getMinX() - wider;
        double east = box.getMaxX() + wider;
        return west < middle - 2 * POLE || east > middle + 2 * POLE
                ? new Envelope(middle - 2 * POLE, middle + 2 * POLE, south, north)
                : new Envelope(west, east, south, north);
    }
}
