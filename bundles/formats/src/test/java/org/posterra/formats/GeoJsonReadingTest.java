package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.posterra.formats.Folder.column;
import static org.posterra.formats.Folder.geometries;

import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.formats.common.ReadOption;

class GeoJsonReadingTest extends InFolder {
    @Test
    void propertiesThatDifferBecomeColumns() {
        SimpleFeatureCollection layer = folder.geoJson("""
                {'features': [
                  {'type': 'Feature', 'id': 'a', 'geometry': {'coordinates': [1, 2], 'type': 'Point'},
                   'properties': {'n': 1, 'rate': 1, 'mixed': 1, 'ok': true, 'geometry': 'flat'}},
                  {'type': 'Feature', 'geometry': null,
                   'properties': {'rate': 0.5, 'mixed': 'x', 'n': NaN, 'tags': {'k': [1, 'v']}}}
                ], 'type': 'FeatureCollection'}""");

        assertThat(column(layer, "id")).containsExactly("a", null);
        assertThat(column(layer, "n")).containsExactly(1L, null);
        assertThat(column(layer, "rate")).containsExactly(1.0, 0.5);
        assertThat(column(layer, "mixed")).containsExactly("1", "x");
        assertThat(column(layer, "ok")).containsExactly(true, null);
        assertThat(column(layer, "tags")).containsExactly(null, "{\"k\":[1,\"v\"]}");
        assertThat(column(layer, "geometry")).containsExactly("flat", null);
        assertThat(geometries(layer)).containsExactly("POINT (1 2)", "null");
        assertThat(layer.getSchema().getCoordinateReferenceSystem()).isSameAs(DefaultGeographicCRS.WGS84);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'EPSG:4258'",
                "{'type': 'name', 'properties': {'name': 'urn:ogc:def:crs:EPSG::4258'}}",
                "{'type': 'name', 'properties': {'name': 'urn:x-ogc:def:crs:EPSG:6.6:4258'}}",
                "{'type': 'name', 'properties': {'name': 'urn:ogc:def:crs,crs:EPSG::4258,crs:EPSG::5709'}}",
                "{'type': 'name', 'properties': {'name': 'http://www.opengis.net/def/crs/EPSG/0/4258'}}",
                "{'type': 'name', 'properties': {'name': 'http://www.opengis.net/gml/srs/epsg.xml#4258'}}",
                "{'type': 'EPSG', 'properties': {'code': 4258}}"
            })
    void everySpellingOfACrsPutsLongitudeFirst(String member) throws FactoryException {
        assertThat(crsOf(member)).isEqualTo(CRS.decode("EPSG:4258", true));
        assertThat(CRS.getAxisOrder(crsOf(member))).isEqualTo(CRS.AxisOrder.EAST_NORTH);
    }

    @Test
    void aCrsIsNeverAssumedAgainstTheFile() {
        assertThat(crsOf("'urn:ogc:def:crs:OGC:1.3:CRS84'")).isSameAs(DefaultGeographicCRS.WGS84);
        assertThat(crsOf("null")).isNull();
        assertRefused(() -> crsOf("'EPSG:999999'"), "EPSG:999999", "--crs");
        assertRefused(() -> crsOf("{'type': 'link', 'properties': {'href': 'local.prj'}}"), "local.prj");
    }

    @Test
    void anOpenRingIsClosedAndReported() {
        assertThat(geometries(folder.geoJson("{'type': 'Polygon', 'coordinates': [[[0,0], [1,0], [0,1]]]}")))
                .containsExactly("POLYGON ((0 0, 1 0, 0 1, 0 0))");
        assertThat(folder.warnings).singleElement().asString().contains("1 polygon ring");
    }

    @Test
    void faultsAreNamed() {
        assertRefused(() -> folder.geoJson("{'type': 'Point', 'coordinates': ['1', 2]}"), "sites.1", "the text '1'");
        assertRefused(() -> folder.geoJson("{'type': 'Polygon', 'coordinates': [[1, 2]]}"), "not nested");
        assertRefused(() -> folder.geoJson("{'type': 'Circle', 'coordinates': [1, 2]}"), "'Circle'");
        assertRefused(() -> folder.geoJson("{'features': [\n{'type': 'Feature'},\n7]}"), "line 3", "sites.2");
        assertRefused(() -> folder.geoJson("{'features': [\n{'type': 'Feature'}"), "line 2", "not valid JSON");
        assertRefused(() -> folder.geoJson("{'type': 'Feature'}\n{'type': 'Feature'}"), "one FeatureCollection");
        assertRefused(() -> folder.geoJson("{'type': 'Topology'}"), "not GeoJSON");
        assertRefused(() -> folder.geoJson("{'a':" + "[".repeat(100_000)), "64 levels");
    }

    @Test
    void aTablesEncodingDoesNotGarbleUtf8() {
        folder.with(ReadOption.ENCODING, "windows-1252");
        assertThat(column(folder.geoJson("{'type': 'Feature', 'properties': {'town': 'Liège'}}"), "town"))
                .containsExactly("Liège");
    }

    private CoordinateReferenceSystem crsOf(String member) {
        return folder.geoJson("{'features': [], 'crs': " + member + "}")
                .getSchema()
                .getCoordinateReferenceSystem();
    }
}
