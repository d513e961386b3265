package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.posterra.formats.Folder.geometries;

import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.DataUtilities;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.io.WKTWriter;

class LayerWritingTest extends InFolder {
    private static final CoordinateReferenceSystem PLANE = DefaultEngineeringCRS.GENERIC_2D;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "POINT Z(1 2 3)",
                "MULTIPOINT ((1 2), (3 4))",
                "LINESTRING (0 0, 1 1)",
                "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))",
                "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1))",
                "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 6 5, 5 6, 5 5)))",
                "GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 1 1))"
            })
    void everyGeometryTypeSurvivesGeoJson(String wkt) throws Exception {
        SimpleFeatureCollection back = folder.read(folder.write(layer(PLANE, wkt), "geojson"));

        assertThat(new WKTWriter(3).write(firstGeometry(back))).isEqualTo(wkt);
        assertThat(back.getSchema().getCoordinateReferenceSystem()).isNull();
    }

    @Test
    void shellsAreWrittenAnticlockwise() throws Exception {
        assertThat(folder.written(layer(PLANE, "POLYGON ((0 0, 0 1, 1 0, 0 0))"), "geojson"))
                .contains("[[[0.0,0.0],[1.0,0.0],[0.0,1.0],[0.0,0.0]]]");
    }

    @Test
    void geoJsonNamesAnEpsgCodeOtherThanWgs84() throws Exception {
        assertThat(folder.written(layer(CRS.decode("EPSG:32632"), "POINT (500000 10000000)"), "geojson"))
                .contains("urn:ogc:def:crs:EPSG::32632", "[500000.0,10000000.0]");
        assertThat(folder.written(layer(DefaultGeographicCRS.WGS84, "POINT (9 50)"), "geojson"))
                .doesNotContain("crs");
    }

    @Test
    void aLatitudeFirstLayerIsWrittenLongitudeFirst() throws Exception {
        SimpleFeatureCollection layer = layer(CRS.decode("EPSG:4326"), "POINT (50 9)");

        assertThat(folder.written(layer, "geojson")).contains("[9.0,50.0]");
        assertThat(folder.written(layer, "csv")).isEqualTo("lon,lat\n9.0,50.0\n");
    }

    @Test
    void aCrsWithNoCodeGoesToWgs84() throws Exception {
        SimpleFeatureCollection layer = layer(CRS.parseWKT(GeoTiffTest.EQUAL_AREA), "POINT (0 0)");
        Geometry centre = firstGeometry(folder.read(folder.write(layer, "geojson")));

        assertThat(centre.getCoordinate().x).isCloseTo(11.5, within(1e-9));
        assertThat(centre.getCoordinate().y).isCloseTo(5.25, within(1e-9));
    }

    @Test
    void csvAddsCoordinatesOnlyWhenNoAttributesHoldThem() throws Exception {
        assertThat(folder.written(folder.csv("n,E,x,y\n1,2,3,4\n5,6,,8\n"), "csv"))
                .isEqualTo("n,E,x,y\n1,2,3,4\n5,6,,8\n");
        assertThat(folder.written(layer(PLANE, "POINT (1 2)", "x", 7L), "csv")).isEqualTo("x,x_1,y\n7,1.0,2.0\n");
        assertThat(folder.written(layer(PLANE, "LINESTRING (0 0, 1 1)"), "csv"))
                .isEqualTo("WKT\n\"LINESTRING (0 0, 1 1)\"\n");
        assertThat(geometries(folder.read(folder.write(layer(PLANE, "POINT (1 2)"), "csv"))))
                .containsExactly("POINT (1 2)");
    }

    @Test
    void formulasStayTextAndNumbersStayNumbers() throws Exception {
        SimpleFeatureCollection layer = layer(PLANE, "POINT (1 2)", "=a", "=1+1", "b", "-1+A2", "c", -0.5, "d", "@x");

        assertThat(folder.written(layer, "csv")).isEqualTo("'=a,b,c,d,x,y\n'=1+1,'-1+A2,-0.5,'@x,1.0,2.0\n");
        assertThat(folder.warnings).singleElement().asString().contains("4 text values");
    }

    @Test
    void whatIsNoNumberIsNeverZero() throws Exception {
        SimpleFeatureCollection layer = layer(PLANE, "POINT (1 2)", "a", Double.NaN, "b", Double.NEGATIVE_INFINITY);

        assertThat(folder.written(layer, "csv")).endsWith("\n,,1.0,2.0\n");
        assertThat(folder.written(layer, "geojson")).contains("{\"a\":null,\"b\":null}");
        assertThat(folder.warnings).hasSize(2).allMatch(warning -> warning.contains("1 infinite value"));
    }

    @Test
    void anUnknownFormatListsTheKnownOnes() {
        assertRefused(() -> Formats.layerWriter("kml"), "'kml'", "gpkg, geojson, shp, csv");
    }

    private static Geometry firstGeometry(SimpleFeatureCollection layer) {
        return (Geometry) DataUtilities.first(layer).getDefaultGeometry();
    }

    private static SimpleFeatureCollection layer(CoordinateReferenceSystem crs, String wkt, Object... namesAndValues)
            throws ParseException {
        SimpleFeatureTypeBuilder schema = new SimpleFeatureTypeBuilder();
        schema.setName("layer");
        schema.add("shape", Geometry.class, crs);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            schema.add((String) namesAndValues[i], namesAndValues[i + 1].getClass());
        }
        SimpleFeatureType type = schema.buildFeatureType();
        SimpleFeatureBuilder feature = new SimpleFeatureBuilder(type);
        feature.add(new WKTReader().read(wkt));
        for (int i = 1; i < namesAndValues.length; i += 2) {
            feature.add(namesAndValues[i]);
        }
        return new ListFeatureCollection(type, feature.buildFeature("layer.1"));
    }
}
