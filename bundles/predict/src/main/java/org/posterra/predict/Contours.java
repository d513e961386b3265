package org.posterra.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;

/**
 * The regions where a raster reaches a level, by marching squares over the cell centres. No-data counts as below every
 * level. An outline never passes exactly through a centre, so rings cannot touch and the polygons are always valid.
 */
public final class Contours {
    private static final GeometryFactory SHAPES = new GeometryFactory();
    private static final double CLEARANCE = 1e-3;
    /** A square's corners, anticlockwise from the bottom left, as steps from its top left centre. */
    private static final int[] ACROSS = {0, 1, 1, 0};

    private static final int[] DOWN = {1, 1, 0, 0};

    private final Grid grid;
    private final float[] band;

    /** A piece of outline with the region on its left: where it starts, and the side on which the next one does. */
    private record Piece(Coordinate start, long next) {}

    private record Shell(Polygon outline, double area, IndexedPointInAreaLocator locator, List<LinearRing> holes) {}

    public Contours(Grid grid, float[] band) {
        this.grid = grid;
        this.band = band;
    }

    /** Where the raster is at least {@code level}; negative infinity gives all that is not no-data. */
    public MultiPolygon atLeast(double level) {
        Map<Long, Piece> pieces = new LinkedHashMap<>();
        double[] corners = new double[4];
        for (int row = -1; row < grid.height(); row++) {
            for (int column = -1; column < grid.width(); column++) {
                int inside = 0;
                for (int k = 0; k < 4; k++) {
                    corners[k] = value(column + ACROSS[k], row + DOWN[k]);
                    inside += corners[k] >= level ? 1 : 0;
                }
                if (inside % 4 != 0) {
                    addPieces(column, row, corners, level, pieces);
                }
            }
        }
        List<LinearRing> rings = new ArrayList<>();
        while (!pieces.isEmpty()) {
            List<Coordinate> ring = new ArrayList<>();
            Piece piece = pieces.remove(pieces.keySet().iterator().next());
            for (; piece != null; piece = pieces.remove(piece.next)) {
                ring.add(piece.start);
            }
            ring.add(ring.get(0).copy());
            rings.add(SHAPES.createLinearRing(ring.toArray(Coordinate[]::new)));
        }
        return assemble(rings);
    }

    /** The bands between ascending levels: below the first, between each pair, and from the last up. */
    public List<MultiPolygon> bands(double[] levels, Progress progress) {
        List<MultiPolygon> above = Parallel.map(levels.length + 1, k -> {
            progress.checkCancelled();
            return atLeast(k == 0 ? Double.NEGATIVE_INFINITY : levels[k - 1]);
        });
        return Parallel.map(above.size(), k -> {
            progress.checkCancelled();
            return k == levels.length
                    ? above.get(k)
                    : polygonsOf(OverlayNGRobust.overlay(above.get(k), above.get(k + 1), OverlayNG.DIFFERENCE));
        });
    }

    /** The polygons in the result of an overlay, which may hold lines and points too. */
    public static MultiPolygon polygonsOf(Geometry geometry) {
        List<?> parts = PolygonExtracter.getPolygons(geometry);
        return SHAPES.createMultiPolygon(parts.stream()
                .map(Polygon.class::cast)
                .filter(part -> !part.isEmpty())
                .toArray(Polygon[]::new));
    }

    private double value(int column, int row) {
        return column < 0 || row < 0 || column >= grid.width() || row >= grid.height()
                ? Double.NaN
                : band[row * grid.width() + column];
    }

    private void addPieces(int column, int row, double[] corners, double level, Map<Long, Piece> pieces) {
        // Where opposite corners are inside, the square's mean decides whether they are joined.
        int turn = Arrays.stream(corners).sum() / 4 >= level ? 1 : 3;
        for (int exit = 0; exit < 4; exit++) {
            int following = (exit + 1) % 4;
            if (corners[exit] >= level && !(corners[following] >= level)) {
                int entry = (exit + turn) % 4;
                while (corners[entry] >= level || !(corners[(entry + 1) % 4] >= level)) {
                    entry = (entry + turn) % 4;
                }
                double share = Double.isNaN(corners[following])
                        ? 0.5
                        : (corners[exit] - level) / (corners[exit] - corners[following]);
                share = share > CLEARANCE ? Math.min(share, 1 - CLEARANCE) : CLEARANCE;
                Coordinate start = new Coordinate(
                        grid.x(column + ACROSS[exit] + share * (ACROSS[following] - ACROSS[exit])),
                        grid.y(row + DOWN[exit] + share * (DOWN[following] - DOWN[exit])));
                pieces.put(side(column, row, exit), new Piece(start, side(column, row, entry)));
            }
        }
    }

    /** Numbers a side by its midpoint, so that the two squares which share it agree. */
    private long side(int column, int row, int k) {
        long x = 2L * (column + 1) + ACROSS[k] + ACROSS[(k + 1) % 4];
        long y = 2L * (row + 1) + DOWN[k] + DOWN[(k + 1) % 4];
        return y * (2L * grid.width() + 5) + x;
    }

    /** Anticlockwise rings are shells; each other ring is a hole in the smallest shell around it. */
    private static MultiPolygon assemble(List<LinearRing> rings) {
        Map<Boolean, List<LinearRing>> byTurn =
                rings.stream().collect(Collectors.partitioningBy(ring -> Orientation.isCCW(ring.getCoordinates())));
        List<Shell> shells = byTurn.getOrDefault(true, List.of()).stream()
                .map(SHAPES::createPolygon)
                .map(outline -> new Shell(
                        outline, outline.getArea(), new IndexedPointInAreaLocator(outline), new ArrayList<>()))
                .toList();
        STRtree index = new STRtree();
        shells.forEach(shell -> index.insert(shell.outline.getEnvelopeInternal(), shell));
        for (LinearRing hole : byTurn.getOrDefault(false, List.of())) {
            List<?> near = index.query(new Envelope(hole.getCoordinate()));
            near.stream()
                    .map(Shell.class::cast)
                    .filter(shell -> shell.locator.locate(hole.getCoordinate()) == Location.INTERIOR)
                    .min(Comparator.comparingDouble(Shell::area))
                    .orElseThrow()
                    .holes
                    .add(hole);
        }
        return SHAPES.createMultiPolygon(shells.stream()
                .map(shell ->
                        SHAPES.createPolygon(shell.outline.getExteriorRing(), shell.holes.toArray(LinearRing[]::new)))
                .toArray(Polygon[]::new));
    }
}
