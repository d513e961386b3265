package org.posterra.formats.geojson;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/**
 * Makes one feature's geometry from its JSON.
 *
 * @param fault makes the error from the end of a sentence about the feature
 * @param onRingClosed told of each ring whose last position had to be added
 */
record GeometryParser(Function<String, InputException> fault, Runnable onRingClosed) {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    /** Null for a null or empty geometry. */
    @Nullable
    Geometry parseOptional(@Nullable Object json) {
        Geometry geometry = json == null ? null : parse(json);
        return geometry == null || geometry.isEmpty() ? null : geometry;
    }

    private Geometry parse(@Nullable Object json) {
        if (!(json instanceof Map<?, ?> geometry && geometry.get("type") instanceof String type)) {
            throw fault.apply("has a geometry with no 'type'");
        }
        Object nested = geometry.get("coordinates");
        return switch (type.toLowerCase(Locale.ROOT)) {
            case "point" -> list(nested).isEmpty() ? FACTORY.createPoint() : FACTORY.createPoint(position(nested));
            case "multipoint" ->
                FACTORY.createMultiPointFromCoords(each(nested, this::position).toArray(Coordinate[]::new));
            case "linestring" -> line(nested);
            case "multilinestring" ->
                FACTORY.createMultiLineString(each(nested, this::line).toArray(LineString[]::new));
            case "polygon" -> polygon(nested);
            case "multipolygon" ->
                FACTORY.createMultiPolygon(each(nested, this::polygon).toArray(Polygon[]::new));
            case "geometrycollection" ->
                FACTORY.createGeometryCollection(
                        each(geometry.get("geometries"), this::parse).toArray(Geometry[]::new));
            default -> throw fault.apply("has a geometry of the unknown type " + Words.quote(type));
        };
    }

    private Polygon polygon(@Nullable Object json) {
        List<LinearRing> rings = each(json, this::ring);
        return rings.isEmpty()
                ? FACTORY.createPolygon()
                : FACTORY.createPolygon(
                        rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new));
    }

    private LinearRing ring(@Nullable Object json) {
        List<Coordinate> positions = each(json, this::position);
        if (!positions.isEmpty() && !positions.get(0).equals2D(positions.get(positions.size() - 1))) {
            positions.add(positions.get(0).copy());
            onRingClosed.run();
        }
        if (positions.size() < 4) {
            throw fault.apply("has a polygon ring with fewer than three corners");
        }
        return FACTORY.createLinearRing(positions.toArray(Coordinate[]::new));
    }

    private LineString line(@Nullable Object json) {
        List<Coordinate> positions = each(json, this::position);
        if (positions.size() == 1) {
            throw fault.apply("has a line with only one position");
        }
        return FACTORY.createLineString(positions.toArray(Coordinate[]::new));
    }

    private Coordinate position(@Nullable Object json) {
        List<?> numbers = list(json);
        if (numbers.size() < 2) {
            throw fault.apply("has a position with fewer than two numbers");
        }
        boolean hasZ = numbers.size() > 2 && numbers.get(2) != null;
        return new Coordinate(
                ordinate(numbers.get(0)), ordinate(numbers.get(1)), hasZ ? ordinate(numbers.get(2)) : Double.NaN);
    }

    private double ordinate(@Nullable Object json) {
        if (json instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        String shown = json instanceof String ? "the text " : "";
        throw fault.apply("has " + shown + (json == null ? "null or NaN" : Words.quote(JsonValues.text(json)))
                + " as a coordinate, where a finite number belongs");
    }

    private <T> List<T> each(@Nullable Object json, Function<@Nullable Object, T> part) {
        List<T> parts = new ArrayList<>();
        for (Object item : list(json)) {
            parts.add(part.apply(item));
        }
        return parts;
    }

    private List<?> list(@Nullable Object json) {
        if (json instanceof List<?> items) {
            return items;
        }
        throw fault.apply("has coordinates that are absent or not nested as its geometry type needs");
    }
}
