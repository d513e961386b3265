package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Point;
import org.posterra.crs.EpsgCodes;
import org.posterra.formats.common.ReadOption;

class CsvSpellingsTest extends InFolder {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '$',
            value = {
                "35°30'36\"W | 1°15'18\"S",
                "W 35 30.6 | S 1 15.3",
                "-35:30:36 | -1:15:18",
                "35d30m36sW | 1d15m18sS",
                "35.51°W | 1.255 s",
                "35º 30′ 36,0″ W | −1° 15’ 18’’",
                "35-30-36W | 01-15-18S",
                "35 deg 30 min 36 sec W | 1d15m18S"
            })
    void anglesAreReadInTheirUsualSpellings(String lon, String lat) {
        SimpleFeatureCollection layer = folder.csv("lon\tlat\n" + lon + "\t" + lat + "\n-0°30'\t0d30m0s\n");
        List<Coordinate> places = DataUtilities.list(layer).stream()
                .map(feature -> ((Point) feature.getDefaultGeometry()).getCoordinate())
                .toList();

        assertThat(places.get(0).distance(new Coordinate(-35.51, -1.255))).isLessThan(1e-9);
        assertThat(places.get(1)).isEqualTo(new Coordinate(-0.5, 0.5));
        assertThat(folder.warnings).anyMatch(warning -> warning.contains("-35.51000"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"35°30'N", "35°61'E", "-35°30'E", "35.5°30'E", "400°E", "near the well"})
    void anImpossibleAngleIsNamed(String lon) {
        assertRefused(() -> folder.csv("lon;lat\n35°E;1°S\n" + lon + ";1°S\n"), "line 3", lon, "longitude");
    }

    @Test
    void aWktColumnIsTheGeometry() {
        SimpleFeatureCollection layer =
                folder.csv("id,shape\n1,SRID=32633;POINT (5 6)\n2,\n3,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\n");

        assertThat(Folder.geometries(layer)).containsExactly("POINT (5 6)", "null", "POLYGON ((0 0, 1 0, 1 1, 0 0))");
        assertThat(EpsgCodes.of(layer.getSchema().getCoordinateReferenceSystem()))
                .hasValue(32633);
        assertRefused(() -> folder.csv("id,WKT\n1,POINT (5 6)\n2,POINT (5\n"), "line 3", "WKT");
    }

    @Test
    void percentagesAreNumbersUnlessMixedWithBareOnes() {
        SimpleFeatureCollection layer = folder.csv("a,b\n13.0%,13%\n7.5 %,0.2\n0,\n");

        assertThat(Folder.column(layer, "a")).containsExactly(13.0, 7.5, 0.0);
        assertThat(Folder.column(layer, "b")).containsExactly("13%", "0.2", null);
        assertThat(folder.warnings).singleElement().asString().contains("'a'", "13% is 13");
    }

    @Test
    void aStatedCodeIsMissingInAnySpelling() {
        SimpleFeatureCollection layer =
                folder.with(ReadOption.NA_VALUES, "-9999").csv("id,a\n1,-9999.00\n2,1.5\n");

        assertThat(Folder.column(layer, "a")).containsExactly(null, 1.5);
    }

    @Test
    @SuppressWarnings("unchecked")
    void decimalsKeepTheirSpellingForUseAsCodes() {
        Object typed =
                folder.csv("code,n\n1.1,1\n1.10,2\n").getSchema().getUserData().get("posterra.asTyped");

        assertThat(((Map<String, UnaryOperator<String>>) typed).get("code").apply("sites.2"))
                .isEqualTo("1.10");
    }
}
