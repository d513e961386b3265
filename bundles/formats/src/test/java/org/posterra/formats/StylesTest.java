package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.style.Ramp;
import org.sqlite.SQLiteConfig;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;

class StylesTest extends InFolder {
    private static final String HOSTILE = "</Title><script>\"&=1";

    /** Validates against the OGC schema, all of whose parts come from the class path. */
    private static Document validated(Path file) throws Exception {
        Document document =
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(file.toFile());
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "jar,file");
        factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
            if (systemId == null || !systemId.startsWith("http")) {
                return null;
            }
            LSInput input = ((DOMImplementationLS) document.getImplementation()).createLSInput();
            String resource =
                    systemId.replace("http://schemas.opengis.net/", "/ogc/").replace("http://www.w3.org/", "/w3c/");
            input.setSystemId(StylesTest.class.getResource(resource).toString());
            return input;
        });
        factory.newSchema(StylesTest.class.getResource("/ogc/sld/1.0.0/StyledLayerDescriptor.xsd"))
                .newValidator()
                .validate(new StreamSource(file.toFile()));
        return document;
    }

    private static List<Element> all(Element parent, String name) {
        NodeList nodes = parent.getElementsByTagName(name);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(k -> (Element) nodes.item(k))
                .toList();
    }

    private static double limit(Element rule, String comparison, double otherwise) {
        return all(rule, comparison).stream()
                .mapToDouble(test ->
                        Double.parseDouble(all(test, "ogc:Literal").get(0).getTextContent()))
                .findFirst()
                .orElse(otherwise);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "Point      | [1,2]                       | 0.013 0.2 0.8 null | PointSymbolizer",
                "LineString | [[1,2],[3,4]]               | 5 5                | LineSymbolizer",
                "Polygon    | [[[0,0],[9,0],[9,9],[0,0]]] | -1e-9 3e-9         | PolygonSymbolizer"
            })
    void aLayersStyleIsValidAndGivesEachValueOneClass(String type, String coordinates, String values, String symbolizer)
            throws Exception {
        String features = Arrays.stream(values.split(" "))
                .map(value -> "{'type':'Feature','properties':{'<v>':" + value + "},'geometry':{'type':'" + type
                        + "','coordinates':" + coordinates + "}}")
                .collect(Collectors.joining(","));
        SimpleFeatureCollection layer = folder.geoJson("{'type':'FeatureCollection','features':[" + features + "]}");
        Path file = path.resolve("layer.sld");
        Formats.writeStyle(layer, file);
        assertThat(all(validated(file).getDocumentElement(), symbolizer)).hasSize(1);

        layer.getSchema().getUserData().putAll(Map.of(Ramp.ATTRIBUTE_KEY, "<v>", Ramp.TITLE_KEY, HOSTILE + "\u0001"));
        Formats.writeStyle(layer, file);
        Element style = validated(file).getDocumentElement();
        // uDig needs a title.
        assertThat(all(style, "Title").subList(0, 2))
                .allMatch(title -> title.getTextContent().equals(HOSTILE + "\uFFFD"))
                .extracting(title -> title.getParentNode().getNodeName())
                .containsExactly("StyledLayerDescriptor", "UserStyle");
        assertThat(all(style, "ogc:PropertyName"))
                .extracting(Element::getTextContent)
                .containsOnly("<v>");
        List<Element> classes = all(style, "Rule").stream()
                .filter(rule -> all(rule, "ogc:PropertyIsNull").isEmpty())
                .toList();
        for (double value : new double[] {-1e9, -1e-9, 0.013, 0.2, 0.8, 5, 1e9}) {
            assertThat(classes)
                    .filteredOn(rule -> value >= limit(rule, "ogc:PropertyIsGreaterThanOrEqualTo", -1e99)
                            && value < limit(rule, "ogc:PropertyIsLessThan", 1e99))
                    .hasSize(1);
        }
    }

    private static Element parsed(Path file) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
    }

    private SimpleFeatureCollection styledSites() {
        SimpleFeatureCollection layer = folder.csv("x,y,a_long_attribute\n1,2,0\n3,4,0.5\n5,6,\n7,8,4\n");
        layer.getSchema().getUserData().put(Ramp.ATTRIBUTE_KEY, "a_long_attribute");
        return layer;
    }

    @Test
    void theQmlHasTheClassesOfTheSldUnderTheNameThatTheFileUses() throws Exception {
        SimpleFeatureCollection layer = styledSites();
        Formats.writeStyles(layer, Formats.layerWriter("shp"), path.resolve("sites.shp"));
        Element qml = parsed(path.resolve("sites.qml"));
        Element sld = parsed(path.resolve("sites.sld"));

        assertThat(all(sld, "ogc:PropertyName").get(0).getTextContent()).isEqualTo("a_long_att");
        assertThat(all(qml, "renderer-v2").get(0).getAttribute("attr")).isEqualTo("coalesce(\"a_long_att\", -9999.0)");
        assertThat(all(qml, "range"))
                .extracting(range -> range.getAttribute("label"))
                .startsWith("4 and above", "3.5 to 4")
                .containsExactlyInAnyOrderElementsOf(all(sld, "Rule").stream()
                        .map(rule -> all(rule, "Title").get(0).getTextContent())
                        .toList());
    }

    @Test
    void aGeoPackageHoldsItsStyleAndTheTableThatGeoServerNeeds() throws Exception {
        SimpleFeatureCollection layer = styledSites();
        Path file = folder.write(layer, "gpkg");
        Formats.writeStyles(layer, Formats.layerWriter("gpkg"), file);

        try (Connection database = new SQLiteConfig().createConnection("jdbc:sqlite:" + file);
                Statement statement = database.createStatement();
                ResultSet row = statement.executeQuery(
                        "SELECT styleQML, (SELECT count(*) FROM gpkg_extensions)"
                                + " FROM layer_styles WHERE f_table_name = 'written' AND f_geometry_column = 'geom' AND useAsDefault")) {
            assertThat(row.next()).isTrue();
            assertThat(path.resolve("written.qml")).hasContent(row.getString(1));
            assertThat(row.getInt(2)).isZero();
        }
    }

    @Test
    void aZippedShapefileHoldsItsStyles() throws Exception {
        Path file = path.resolve("zipped.zip");
        WireFormat.SHAPEFILE.write(styledSites(), file, warning -> {});

        try (ZipFile zip = new ZipFile(file.toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName)).contains("zipped.shp", "zipped.sld", "zipped.qml");
        }
        assertThat(folder.read(file).size()).isEqualTo(4);
    }

    @Test
    void aRastersStyleIsValidAndHidesOnlyNoData() throws Exception {
        float[][] cells = new float[1][1000];
        IntStream.range(0, 1000).forEach(k -> cells[0][k] = k == 0 ? -9999 : k == 1 ? -50 : k / 1000f);
        Path file = path.resolve("mean.sld");
        Formats.writeStyle(
                new GridCoverageFactory()
                        .create("mean", cells, new ReferencedEnvelope(0, 1, 0, 1, DefaultGeographicCRS.WGS84)),
                file);
        List<Element> entries = all(validated(file).getDocumentElement(), "ColorMapEntry");
        assertThat(entries.stream()
                        .map(entry -> Double.valueOf(entry.getAttribute("quantity")))
                        .toList())
                .isSorted()
                .startsWith(-9999.0, -50.0, 0.0)
                .endsWith(1.0);
        assertThat(entries)
                .filteredOn(entry -> entry.getAttribute("opacity").equals("0"))
                .containsExactly(entries.get(0));
    }
}
