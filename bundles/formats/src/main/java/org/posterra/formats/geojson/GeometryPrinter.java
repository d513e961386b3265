package org.posterra.formats.geojson;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.posterra.formats.support.NumberText;

/** Writes geometry objects, with shells anticlockwise and holes clockwise as RFC 7946 asks. */
record GeometryPrinter(JsonGenerator out, NumberText numbers) {
    static void printNumber(Number number, JsonGenerator out, NumberText numbers) throws IOException {
        String text = numbers.of(number);
        if (text == null) {
            out.writeNull();
        } else {
            out.writeNumber(text);
        }
    }

    void print(Geometry geometry) throws IOException {
        String type = geometry instanceof LineString ? Geometry.TYPENAME_LINESTRING : geometry.getGeometryType();
        out.writeStartObject();
        out.writeStringField("type", type);
        if (type.equals(Geometry.TYPENAME_GEOMETRYCOLLECTION)) {
            out.writeArrayFieldStart("geometries");
            for (int i = 0; i < geometry.getNumGeometries(); i++) {
                print(geometry.getGeometryN(i));
            }
            out.writeEndArray();
        } else {
            out.writeFieldName("coordinates");
            coordinates(geometry);
        }
        out.writeEndObject();
    }

    private void coordinates(Geometry geometry) throws IOException {
        out.writeStartArray();
        if (!geometry.isEmpty()) {
            contents(geometry);
        }
        out.writeEndArray();
    }

    private void contents(Geometry geometry) throws IOException {
        if (geometry instanceof Point point) {
            ordinates(point.getCoordinate());
        } else if (geometry instanceof LineString line) {
            for (Coordinate position : line.getCoordinates()) {
                out.writeStartArray();
                ordinates(position);
                out.writeEndArray();
            }
        } else if (geometry instanceof Polygon polygon) {
            ring(polygon.getExteriorRing(), true);
            for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
                ring(polygon.getInteriorRingN(i), false);
            }
        } else {
            for (int i = 0; i < geometry.getNumGeometries(); i++) {
                coordinates(geometry.getGeometryN(i));
            }
        }
    }

    private void ring(LinearRing ring, boolean anticlockwise) throws IOException {
        coordinates(Orientation.isCCW(ring.getCoordinateSequence()) == anticlockwise ? ring : ring.reverse());
    }

    private void ordinates(Coordinate position) throws IOException {
        printNumber(position.getX(), out, numbers);
        printNumber(position.getY(), out, numbers);
        if (Double.isFinite(position.getZ())) {
            printNumber(position.getZ(), out, numbers);
        }
    }
}
