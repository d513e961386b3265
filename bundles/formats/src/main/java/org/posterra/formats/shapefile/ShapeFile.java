package org.posterra.formats.shapefile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Polygon;
import org.posterra.core.InputException;
import org.posterra.formats.support.Source;

/** The geometries of a .shp file, after ESRI's technical description (1998). */
final class ShapeFile {
    static final int MAGIC = 9994;
    static final int HEADER_BYTES = 100;
    static final int POINT = 1;
    static final int LINE = 3;
    static final int POLYGON = 5;
    static final int MULTIPOINT = 8;

    private static final GeometryFactory GEOMETRIES = new GeometryFactory();

    private ShapeFile() {}

    /** An edited file may hold abandoned records, so the index is followed if there is one. */
    static List<@Nullable Geometry> read(Source source, byte[] shp, Optional<byte[]> shx) {
        List<@Nullable Geometry> shapes = new ArrayList<>();
        try {
            ByteBuffer file = ByteBuffer.wrap(shp);
            if (file.getInt(0) != MAGIC) {
                throw source.error("this is not a Shapefile.");
            }
            int next = HEADER_BYTES;
            while (shx.isPresent() ? HEADER_BYTES + 8 * shapes.size() < shx.get().length : next < shp.length) {
                int start = shx.isPresent()
                        ? 2 * ByteBuffer.wrap(shx.get()).getInt(HEADER_BYTES + 8 * shapes.size())
                        : next;
                int length = 2 * file.getInt(start + 4);
                shapes.add(shape(file.slice(start + 8, length).order(ByteOrder.LITTLE_ENDIAN)));
                next = start + 8 + length;
            }
            return shapes;
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            InputException refusal = source.error("shape " + (shapes.size() + 1)
                    + " is damaged or cut short, or is a multipatch. Export the layer again.");
            refusal.addSuppressed(e);
            throw refusal;
        }
    }

    /** Types with Z are ten more than the plain ones, and those with measures twenty. */
    private static @Nullable Geometry shape(ByteBuffer record) {
        int type = record.getInt(0);
        int plain = type % 10;
        boolean hasZ = type / 10 == 1;
        if (type == 0) {
            return null;
        }
        if (type > 30 || !List.of(POINT, LINE, POLYGON, MULTIPOINT).contains(plain)) {
            throw new IllegalArgumentException("shape type " + type);
        }
        if (plain == POINT) {
            return GEOMETRIES.createPoint(new Coordinate(
                    record.getDouble(4), record.getDouble(12), hasZ ? record.getDouble(20) : Double.NaN));
        }
        int parts = plain == MULTIPOINT ? 0 : Objects.checkIndex(record.getInt(36), record.limit() / 4);
        int first = plain == MULTIPOINT ? 40 : 44 + 4 * parts;
        Coordinate[] points =
                new Coordinate[Objects.checkIndex(record.getInt(plain == MULTIPOINT ? 36 : 40), record.limit() / 16)];
        int heights = first + 16 * points.length + 16;
        Arrays.setAll(
                points,
                i -> new Coordinate(
                        record.getDouble(first + 16 * i),
                        record.getDouble(first + 16 * i + 8),
                        hasZ ? record.getDouble(heights + 8 * i) : Double.NaN));
        if (plain == MULTIPOINT) {
            return GEOMETRIES.createMultiPointFromCoords(points);
        }
        List<Coordinate[]> runs = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            int from = record.getInt(44 + 4 * part);
            int to = part + 1 < parts ? record.getInt(48 + 4 * part) : points.length;
            Objects.checkFromToIndex(from, to, points.length);
            runs.add(Arrays.copyOfRange(points, from, to));
        }
        return plain == LINE
                ? GEOMETRIES.createMultiLineString(
                        runs.stream().map(GEOMETRIES::createLineString).toArray(LineString[]::new))
                : polygons(runs);
    }

    /** Shells run clockwise. Any other ring is a hole in the smallest shell around it, or a shell if there is none. */
    private static MultiPolygon polygons(List<Coordinate[]> runs) {
        List<LinearRing> rings = runs.stream()
                .map(GEOMETRIES::createLinearRing)
                .filter(ring -> !ring.isEmpty())
                .toList();
        List<List<LinearRing>> polygons = new ArrayList<>();
        rings.stream()
                .filter(ring -> !Orientation.isCCW(ring.getCoordinates()))
                .forEach(shell -> polygons.add(new ArrayList<>(List.of(shell))));
        int shells = polygons.size();
        for (LinearRing ring : rings) {
            if (Orientation.isCCW(ring.getCoordinates())) {
                polygons.subList(0, shells).stream()
                        .filter(polygon -> encloses(polygon.get(0), ring))
                        .min(Comparator.comparingDouble(
                                polygon -> polygon.get(0).getEnvelopeInternal().getArea()))
                        .ifPresentOrElse(polygon -> polygon.add(ring), () -> polygons.add(List.of(ring)));
            }
        }
        return GEOMETRIES.createMultiPolygon(polygons.stream()
                .map(polygon -> GEOMETRIES.createPolygon(
                        polygon.get(0), polygon.subList(1, polygon.size()).toArray(LinearRing[]::new)))
                .toArray(Polygon[]::new));
    }

    /** A hole may touch its shell, so the first vertex that does not decides. */
    private static boolean encloses(LinearRing shell, LinearRing ring) {
        return shell.getEnvelopeInternal().covers(ring.getEnvelopeInternal())
                && Arrays.stream(ring.getCoordinates())
                                .mapToInt(vertex -> PointLocation.locateInRing(vertex, shell.getCoordinates()))
                                .filter(location -> location != Location.BOUNDARY)
                                .findFirst()
                                .orElse(Location.INTERIOR)
                        == Location.INTERIOR;
    }
}
