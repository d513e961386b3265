package org.posterra.process.cells;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.operation.overlayng.RingClipper;
import org.posterra.predict.Grid;
import org.posterra.space.Sites;

/**
 * The part of some polygons that lies in one square of a quadtree. Its area is exact.
 *
 * @param rings shells clockwise and holes anticlockwise, clipped to the square; none if it lies wholly inside
 */
record Piece(double left, double top, double side, List<Coordinate[]> rings, double area, double x, double y) {
    /** The share of a square below which a piece is a rounding error. */
    private static final double SLIVER = 1e-12;

    /** In a square that halves down to the cells of a grid. */
    static Piece of(Geometry polygons, Grid lattice) {
        Envelope box = polygons.getEnvelopeInternal();
        double left = lattice.left() + lattice.cell() * Math.floor((box.getMinX() - lattice.left()) / lattice.cell());
        double top = lattice.top() + lattice.cell() * Math.ceil((box.getMaxY() - lattice.top()) / lattice.cell());
        double cells = Math.max(box.getMaxX() - left, top - box.getMinY()) / lattice.cell();
        List<?> lines = LinearComponentExtracter.getLines(polygons.norm());
        return of(
                left,
                top,
                Math.scalb(lattice.cell(), Math.max(0, Math.getExponent(cells) + 1)),
                lines.stream().map(ring -> ((Geometry) ring).getCoordinates()).toList());
    }

    /** The centroid is by the shoelace formula, about the square's corner. */
    private static Piece of(double left, double top, double side, List<Coordinate[]> rings) {
        double area = rings.stream().mapToDouble(Area::ofRingSigned).sum();
        if (area >= (1 - 1e-9) * side * side) {
            return whole(left, top, side);
        }
        double x = 0;
        double y = 0;
        for (Coordinate[] ring : rings) {
            for (int k = 1; k < ring.length; k++) {
                double cross = (ring[k].x - left) * (ring[k - 1].y - top) - (ring[k - 1].x - left) * (ring[k].y - top);
                x += cross * (ring[k].x + ring[k - 1].x - 2 * left);
                y += cross * (ring[k].y + ring[k - 1].y - 2 * top);
            }
        }
        // A sliver's centroid must not stray into the next cell of a raster.
        double inset = 1e-6 * side;
        return new Piece(
                left,
                top,
                side,
                rings,
                area,
                left + Math.max(inset, Math.min(side - inset, x / (6 * area))),
                top + Math.min(-inset, Math.max(inset - side, y / (6 * area))));
    }

    private static Piece whole(double left, double top, double side) {
        return new Piece(left, top, side, List.of(), side * side, left + side / 2, top - side / 2);
    }

    /** Those that are not empty. */
    List<Piece> quarters() {
        double half = side / 2;
        List<Piece> quarters = new ArrayList<>();
        for (int k = 0; k < 4; k++) {
            double west = left + k % 2 * half;
            double north = k < 2 ? top : top - half;
            RingClipper clipper = new RingClipper(new Envelope(west, west + half, north - half, north));
            Piece quarter = rings.isEmpty()
                    ? whole(west, north, half)
                    : of(
                            west,
                            north,
                            half,
                            rings.stream()
                                    .map(clipper::clip)
                                    .filter(ring -> ring.length > 3)
                                    .toList());
            if (quarter.area > SLIVER * area) {
                quarters.add(quarter);
            }
        }
        return quarters;
    }

    boolean isWiderThan(double length) {
        return side > length * (1 + 1e-9);
    }

    /** Its parts in squares no wider than a length. */
    List<Piece> cut(double length) {
        List<Piece> parts = new ArrayList<>();
        cut(length, parts);
        return parts;
    }

    private void cut(double length, List<Piece> parts) {
        if (isWiderThan(length)) {
            quarters().forEach(quarter -> quarter.cut(length, parts));
        } else {
            parts.add(this);
        }
    }

    /** How far a place is outside the square. One on an edge belongs to the east or the south, as in a raster. */
    double distance(double atX, double atY) {
        double east = atX + 1e-9 * side - left;
        double south = top - atY + 1e-9 * side;
        return Math.max(0, Math.max(-east, east - side)) + Math.max(0, Math.max(-south, south - side));
    }

    static Sites centroids(List<Piece> pieces) {
        return new Sites(
                pieces.stream().mapToDouble(Piece::x).toArray(),
                pieces.stream().mapToDouble(Piece::y).toArray());
    }
}
