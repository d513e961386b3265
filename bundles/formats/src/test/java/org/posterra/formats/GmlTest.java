package org.posterra.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.posterra.formats.Folder.column;
import static org.posterra.formats.Folder.geometries;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTReader;
import org.posterra.core.InputException;

class GmlTest extends InFolder {
    private static final String WFS2 = """
            <?xml version="1.0" encoding="UTF-8"?>
            <wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:gml="http://www.opengis.net/gml/3.2"
                xmlns:a="urn:a" numberMatched="2" numberReturned="2">
              <wfs:member><a:plot gml:id="p.1"><a:code>007</a:code><a:n>3</a:n><a:v>1</a:v><a:name>Ré &amp; co</a:name>
                <a:geom><gml:MultiSurface srsName="urn:ogc:def:crs:EPSG::4326"><gml:surfaceMember><gml:Surface><gml:patches>
                  <gml:PolygonPatch><gml:exterior><gml:LinearRing><gml:posList srsDimension="3">5 10 0 5 11 0 6 11 0 5 10 0</gml:posList>
                  </gml:LinearRing></gml:exterior></gml:PolygonPatch></gml:patches></gml:Surface></gml:surfaceMember></gml:MultiSurface></a:geom>
              </a:plot></wfs:member>
              <wfs:member><a:plot gml:id="p.2"><a:code>12</a:code><a:v>2.5</a:v><a:geom/></a:plot></wfs:member>
            </wfs:FeatureCollection>""";

    private SimpleFeatureCollection gml(String text) {
        return folder.read(folder.save("sites.gml", text));
    }

    private static String collection(String... geometries) {
        return Arrays.stream(geometries)
                .map(geometry ->
                        "<site xmlns='urn:a'><at xmlns:gml='http://www.opengis.net/gml'>" + geometry + "</at></site>")
                .collect(Collectors.joining(
                        "", "<FeatureCollection><featureMembers>", "</featureMembers></FeatureCollection>"));
    }

    private static String point(String srsName, String position) {
        return "<gml:Point srsName='" + srsName + "'><gml:pos>" + position + "</gml:pos></gml:Point>";
    }

    @Test
    void aWfs2ResponseKeepsItsTypesAndGaps() {
        SimpleFeatureCollection layer = gml(WFS2);

        assertThat(column(layer, "code")).containsExactly("007", "12");
        assertThat(column(layer, "n")).containsExactly(3L, null);
        assertThat(column(layer, "v")).containsExactly(1.0, 2.5);
        assertThat(column(layer, "name")).containsExactly("Ré & co", null);
        assertThat(geometries(layer)).containsExactly("MULTIPOLYGON (((10 5, 11 5, 11 6, 10 5)))", "null");
        assertThat(folder.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "EPSG:4326, 10 50",
        "http://www.opengis.net/gml/srs/epsg.xml#4326, 10 50",
        "urn:ogc:def:crs:OGC:1.3:CRS84, 10 50",
        "http://www.opengis.net/def/crs/OGC/1.3/CRS84, 10 50",
        "urn:ogc:def:crs:EPSG::4326, 50 10",
        "urn:x-ogc:def:crs:EPSG:4326, 50 10",
        "urn:ogc:def:crs:EPSG:6.6:4258, 50 10",
        "http://www.opengis.net/def/crs/EPSG/0/4258, 50 10",
        "EPSG:4258, 10 50",
        "urn:ogc:def:crs:EPSG::32632, 10 50",
        "urn:ogc:def:crs:EPSG::3035, 50 10",
        "EPSG:3035, 10 50"
    })
    void eachSpellingOfACrsHasItsAxisOrder(String srsName, String position) {
        SimpleFeatureCollection layer = gml(collection(point(srsName, position)));

        assertThat(geometries(layer)).containsExactly("POINT (10 50)");
        assertThat(CRS.getAxisOrder(layer.getSchema().getCoordinateReferenceSystem()))
                .isEqualTo(CRS.AxisOrder.EAST_NORTH);
    }

    @Test
    void gml2HasItsOwnSeparatorsAndTakesTheCrsOfItsBox() {
        SimpleFeatureCollection layer = gml(collection(
                        "<gml:LineString><gml:coordinates decimal=',' cs=';' ts='|'>1,5;2|3;4</gml:coordinates></gml:LineString>",
                        "<gml:Point><gml:coord><gml:X>7</gml:X><gml:Y>8</gml:Y></gml:coord></gml:Point>")
                .replace("<featureMembers>", "<boundedBy><Box srsName='EPSG:32632'/></boundedBy><featureMembers>"));

        assertThat(geometries(layer)).containsExactly("LINESTRING (1.5 2, 3 4)", "POINT (7 8)");
        assertThat(CRS.toSRS(layer.getSchema().getCoordinateReferenceSystem())).isEqualTo("EPSG:32632");
    }

    @ParameterizedTest
    @EnumSource(names = {"GML2", "GML3"})
    void everyKindOfShapeComesBackAsItWasWritten(WireFormat format) throws Exception {
        List<String> shapes = List.of(
                "POINT (10 50)",
                "MULTIPOINT ((1 2))",
                "LINESTRING (1 2, 3 4)",
                "MULTILINESTRING ((1 2, 3 4), (5 6, 7 8))",
                "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 7 1, 7 3, 5 1))",
                "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0)), ((10 0, 19 0, 19 9, 10 0)))",
                "GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (1 2, 3 4))");
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName("1 layer");
        builder.add("a <b>", String.class);
        builder.add("shape", Geometry.class, DefaultGeographicCRS.WGS84);
        ListFeatureCollection layer = new ListFeatureCollection(builder.buildFeatureType());
        for (String shape : shapes) {
            layer.add(SimpleFeatureBuilder.build(
                    layer.getSchema(), List.of("<x>&\r\n]]>", new WKTReader().read(shape)), null));
        }
        Path file = path.resolve("written.gml");
        format.write(layer, file, folder.warnings::add);

        assertThat(file).content().contains(format == WireFormat.GML2 ? ">10.0,50.0<" : ">50.0 10.0<");
        assertThat(geometries(folder.read(file))).isEqualTo(shapes);
        assertThat(column(folder.read(file), "a__b_")).containsOnly("<x>&\r\n]]>");
        assertThat(folder.warnings).singleElement().asString().contains("'a <b>'");
    }

    @ParameterizedTest
    @EnumSource
    void whatIsWrittenIsKnownByItsContent(WireFormat format) throws IOException {
        Path file = path.resolve("written." + format.extension());
        format.write(gml(WFS2), file, warning -> {});

        assertThat(WireFormat.extensionOf(file, false)).isEqualTo(format.extension());
        assertThat(WireFormat.of(format.mediaType() + "; charset=UTF-8")).contains(format);
        assertThat(column(folder.read(file), "v")).containsExactly(1.0, 2.5);
    }

    @Test
    void aByteOrderMarkOutranksTheDeclaration() {
        assertThat(column(folder.read(folder.save("a.gml", WFS2.getBytes(StandardCharsets.UTF_16))), "name"))
                .contains("Ré & co");
        assertRefused(() -> folder.read(folder.save("a.gml", WFS2.getBytes(ISO_8859_1))), "Save it as UTF-8");
    }

    @Test
    void aPartOfTheMatchesIsAnnounced() {
        gml(WFS2.replace("numberMatched=\"2\"", "numberMatched=\"900\""));

        assertThat(folder.warnings).singleElement().asString().contains("only 2 features");
    }

    @Test
    void whatCannotBeReadIsRefusedWithItsReason() {
        String outside = folder.save("other.txt", "4").toUri().toString();
        assertRefused(
                () -> gml("<!DOCTYPE a [<!ENTITY e SYSTEM '" + outside + "'>]>"
                        + collection(point("EPSG:4326", "&e; 1"))),
                "DOCTYPE");
        assertRefused(
                () -> gml("<ExceptionReport><Exception>No such layer</Exception></ExceptionReport>"), "No such layer");
        assertRefused(() -> gml("<html><body/></html>"), "not a GML feature collection");
        assertRefused(() -> gml(WFS2.substring(0, 500)), "not complete");
        assertRefused(
                () -> gml(collection(point("EPSG:4326", "1 2"), point("EPSG:32632", "1 2"))), "sites.2", "one CRS");
        assertRefused(() -> gml(collection(point("EPSG:4326", "1 NaN"))), "'NaN'");
        assertRefused(
                () -> gml(collection("<gml:Curve><gml:segments><gml:Arc/></gml:segments></gml:Curve>")),
                "'Arc'",
                "straight");
        assertRefused(() -> gml(collection("<b>".repeat(100) + "</b>".repeat(100))), "64");
    }

    @Test
    void aDamagedFileIsReadOrRefused() {
        Random random = new Random(1);
        List<String> pieces = List.of(WFS2.split("(?=[< \"])|(?<=>)"));
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++) {
            List<String> damaged = new ArrayList<>(pieces);
            int at = random.nextInt(pieces.size());
            switch (trial % 3) {
                case 0 -> damaged.remove(at);
                case 1 -> damaged.add(at, pieces.get(random.nextInt(pieces.size())));
                default ->
                    damaged.set(
                            at,
                            pieces.get(at)
                                    .replaceFirst(
                                            ".$", Matcher.quoteReplacement(Character.toString(random.nextInt(128)))));
            }
            try {
                assertThat(Folder.rows(gml(String.join("", damaged)))).hasSize(2);
            } catch (InputException e) {
                assertThat(e).hasMessageStartingWith("sites.gml");
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 1450);
    }
}
