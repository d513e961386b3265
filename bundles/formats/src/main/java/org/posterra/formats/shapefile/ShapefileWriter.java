package org.posterra.formats.shapefile;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.Wkt;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.support.CrsText;
import org.posterra.formats.support.Shapes;

/** Writes a two-dimensional Shapefile with its index, UTF-8 attributes and projection. */
public final class ShapefileWriter implements LayerWriter {
    private static final Map<String, Integer> TYPES = Map.of(
            "Point",
            ShapeFile.POINT,
            "MultiPoint",
            ShapeFile.MULTIPOINT,
            "LineString",
            ShapeFile.LINE,
            "MultiLineString",
            ShapeFile.LINE,
            "Polygon",
            ShapeFile.POLYGON,
            "MultiPolygon",
            ShapeFile.POLYGON);

    @Override
    public String extension() {
        return "shp";
    }

    @Override
    public List<String> companions() {
        return List.of("shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx");
    }

    @Override
    public String nameInFile(SimpleFeatureType type, String attribute) {
        return DbaseWriter.names(type).getOrDefault(attribute, attribute);
    }

    @Override
    public void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException {
        Shapes shapes = Shapes.of(layer);
        int type = TYPES.getOrDefault(shapes.commonKind(), 0);
        if (type == 0 && !shapes.envelope().isNull()) {
            throw new InputException("A Shapefile holds one kind of shape, and this layer has: "
                    + Words.list(shapes.kinds()) + ". Use --format gpkg.");
        }
        shapes.reportHeights(warnings);
        List<byte[]> records = new ArrayList<>();
        shapes.geometries().forEach(geometry -> records.add(geometry == null ? new byte[4] : record(geometry, type)));
        long bytes = ShapeFile.HEADER_BYTES
                + records.stream().mapToLong(record -> 8L + record.length).sum();
        if (bytes > Integer.MAX_VALUE) {
            throw new InputException("The shapes pass a Shapefile's limit of 2 GiB. Use --format gpkg.");
        }
        try (DataOutputStream shp = open(file);
                DataOutputStream shx = open(LayerWriter.beside(file, "shx"))) {
            shp.write(header((int) bytes, type, shapes.envelope()));
            shx.write(header(ShapeFile.HEADER_BYTES + 8 * records.size(), type, shapes.envelope()));
            int offset = ShapeFile.HEADER_BYTES;
            for (int k = 0; k < records.size(); k++) {
                int length = records.get(k).length;
                shx.writeInt(offset / 2);
                shx.writeInt(length / 2);
                shp.writeInt(k + 1);
                shp.writeInt(length / 2);
                shp.write(records.get(k));
                offset += 8 + length;
            }
        }
        try (DataOutputStream dbf = open(LayerWriter.beside(file, "dbf"))) {
            new DbaseWriter(layer, warnings).write(dbf);
        }
        Files.writeString(LayerWriter.beside(file, "cpg"), "UTF-8");
        Optional<CoordinateReferenceSystem> crs = CrsText.of(layer.getSchema());
        if (crs.isPresent()) {
            Files.writeString(LayerWriter.beside(file, "prj"), Wkt.write(crs.get()));
        }
    }

    private static DataOutputStream open(Path file) throws IOException {
        return new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
    }

    private static byte[] header(int bytes, int type, Envelope box) {
        byte[] header = new byte[ShapeFile.HEADER_BYTES];
        ByteBuffer out = ByteBuffer.wrap(header)
                .putInt(0, ShapeFile.MAGIC)
                .putInt(24, bytes / 2)
                .position(28)
                .order(ByteOrder.LITTLE_ENDIAN);
        putBox(out.putInt(1000).putInt(type), box.isNull() ? new Envelope(0, 0, 0, 0) : box);
        return header;
    }

    private static void putBox(ByteBuffer out, Envelope box) {
        out.putDouble(box.getMinX())
                .putDouble(box.getMinY())
                .putDouble(box.getMaxX())
                .putDouble(box.getMaxY());
    }

    private static byte[] record(Geometry geometry, int type) {
        List<Coordinate[]> parts = new ArrayList<>();
        for (int k = 0; k < geometry.getNumGeometries(); k++) {
            if (geometry.getGeometryN(k) instanceof Polygon polygon) {
                parts.add(turning(polygon.getExteriorRing(), false));
                IntStream.range(0, polygon.getNumInteriorRing())
                        .forEach(hole -> parts.add(turning(polygon.getInteriorRingN(hole), true)));
            } else {
                parts.add(geometry.getGeometryN(k).getCoordinates());
            }
        }
        parts.removeIf(part -> part.length == 0);
        int points = geometry.getNumPoints();
        byte[] record = new byte
                [(type == ShapeFile.POINT ? 4 : type == ShapeFile.MULTIPOINT ? 40 : 44 + 4 * parts.size())
                        + 16 * points];
        ByteBuffer out = ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).putInt(type);
        if (type != ShapeFile.POINT) {
            putBox(out, geometry.getEnvelopeInternal());
        }
        if (type == ShapeFile.MULTIPOINT) {
            out.putInt(points);
        } else if (type != ShapeFile.POINT) {
            out.putInt(parts.size()).putInt(points);
            int first = 0;
            for (Coordinate[] part : parts) {
                out.putInt(first);
                first += part.length;
            }
        }
        parts.stream()
                .flatMap(Arrays::stream)
                .forEach(point -> out.putDouble(point.x).putDouble(point.y));
        return record;
    }

    private static Coordinate[] turning(LinearRing ring, boolean anticlockwise) {
        return (Orientation.isCCW(ring.getCoordinates()) == anticlockwise ? ring : ring.reverse()).getCoordinates();
    }
}
