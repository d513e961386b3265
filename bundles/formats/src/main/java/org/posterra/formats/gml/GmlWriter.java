package org.posterra.formats.gml;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.posterra.core.Words;
import org.posterra.formats.common.CrsNames;
import org.posterra.formats.geojson.OutputFrame;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.NumberText;
import org.posterra.formats.support.Shapes;
import org.posterra.formats.xml.XmlOutput;

/**
 * Writes a WFS feature collection. GML 2 names its CRS by the URL that means easting first, and GML 3.1.1 by the URN
 * that means the EPSG's order.
 */
public final class GmlWriter {
    private final boolean gml3;
    private final XmlOutput xml;
    private final NumberText numbers = new NumberText();
    private final OutputFrame frame;
    private final String srsName;
    private final boolean swap;

    private GmlWriter(boolean gml3, XmlOutput xml, OutputFrame frame) {
        this.gml3 = gml3;
        this.xml = xml;
        this.frame = frame;
        srsName = (gml3 ? "urn:ogc:def:crs:EPSG::" : "http://www.opengis.net/gml/srs/epsg.xml#")
                + Objects.requireNonNullElse(frame.epsgCode(), "4326");
        swap = frame.placed() && CrsNames.meansNorthingFirst(srsName);
    }

    public static void write(SimpleFeatureCollection layer, boolean gml3, Path file, Consumer<String> warnings)
            throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            OutputFrame frame = OutputFrame.of(layer, warnings);
            new GmlWriter(gml3, new XmlOutput(out), frame).collection(layer, warnings);
        }
    }

    private void collection(SimpleFeatureCollection layer, Consumer<String> warnings) throws IOException {
        SimpleFeatureType type = layer.getSchema();
        Map<Integer, String> names = new LinkedHashMap<>();
        for (int attribute : Layers.attributes(type)) {
            String own = type.getDescriptor(attribute).getLocalName();
            String name = Layers.freeName(elementName(own), names.values());
            names.put(attribute, name);
            if (!name.equals(own)) {
                warnings.accept("wrote the attribute " + Words.quote(own) + " as " + name + ", which XML can spell.");
            }
        }
        String geometryName = Layers.freeName("geometry", names.values());
        String typeName = elementName(type.getTypeName());
        xml.open(
                "wfs:FeatureCollection",
                "xmlns:wfs",
                "http://www.opengis.net/wfs",
                "xmlns:gml",
                "http://www.opengis.net/gml",
                "xmlns:posterra",
                "urn:x-posterra:features");
        if (!gml3) {
            xml.open("gml:boundedBy").leaf("gml:null", "unknown").close(1);
        }
        int[] row = {0};
        Layers.forEach(layer, (feature, geometry) -> {
            xml.open("gml:featureMember")
                    .open("posterra:" + typeName, gml3 ? "gml:id" : "fid", typeName + "." + ++row[0]);
            for (Map.Entry<Integer, String> name : names.entrySet()) {
                Object value = feature.getAttribute(name.getKey());
                String text = value instanceof Number number ? numbers.of(number) : Objects.toString(value, null);
                xml.leaf("posterra:" + name.getValue(), text == null ? "" : text);
            }
            if (geometry != null) {
                xml.open("posterra:" + geometryName);
                geometry(
                        frame.place(geometry, feature.getID()),
                        frame.placed() ? new String[] {"srsName", srsName} : new String[0]);
                xml.close(1);
            }
            xml.close(2);
        });
        xml.finish();
        numbers.report(warnings);
        Shapes.of(layer).reportHeights(warnings);
    }

    /** Keeps to the letters that every edition of XML allows in a name. */
    private static String elementName(String name) {
        String plain = name.replaceAll(
                "[^\\w.\\-\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u0131\\u0391-\\u03A1\\u03A3-\\u03CE\\u0410-\\u044F\\u0621-\\u063A\\u0641-\\u064A\\u0671-\\u06B7\\u06C0-\\u06CE\\u4E00-\\u9FA5]",
                "_");
        return plain.matches("[^0-9.-].*") ? plain : "_" + plain;
    }

    private void geometry(Geometry geometry, String... attributes) throws IOException {
        if (geometry instanceof Polygon polygon) {
            xml.open("gml:Polygon", attributes);
            for (int k = 0; k <= polygon.getNumInteriorRing(); k++) {
                xml.open(
                        k == 0
                                ? (gml3 ? "gml:exterior" : "gml:outerBoundaryIs")
                                : (gml3 ? "gml:interior" : "gml:innerBoundaryIs"));
                xml.open("gml:LinearRing");
                positions(k == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(k - 1));
                xml.close(2);
            }
        } else if (geometry instanceof GeometryCollection) {
            String kind =
                    switch (geometry.getGeometryType()) {
                        case Geometry.TYPENAME_MULTIPOINT -> "Point";
                        case Geometry.TYPENAME_MULTILINESTRING -> gml3 ? "Curve" : "LineString";
                        case Geometry.TYPENAME_MULTIPOLYGON -> gml3 ? "Surface" : "Polygon";
                        default -> "Geometry";
                    };
            xml.open("gml:Multi" + kind, attributes);
            for (int k = 0; k < geometry.getNumGeometries(); k++) {
                if (!geometry.getGeometryN(k).isEmpty()) {
                    xml.open("gml:" + Character.toLowerCase(kind.charAt(0)) + kind.substring(1) + "Member");
                    geometry(geometry.getGeometryN(k));
                    xml.close(1);
                }
            }
        } else {
            xml.open(geometry instanceof Point ? "gml:Point" : "gml:LineString", attributes);
            positions(geometry);
        }
        xml.close(1);
    }

    private void positions(Geometry geometry) throws IOException {
        xml.leaf(
                !gml3 ? "gml:coordinates" : geometry instanceof Point ? "gml:pos" : "gml:posList",
                Arrays.stream(geometry.getCoordinates())
                        .map(at -> numbers.of(swap ? at.y : at.x) + (gml3 ? " " : ",") + numbers.of(swap ? at.x : at.y))
                        .collect(Collectors.joining(" ")));
    }
}
