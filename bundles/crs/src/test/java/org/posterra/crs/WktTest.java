package org.posterra.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;

class WktTest {
    private static final String CAPE =
            "GEOGCS['GCS_Hartebeesthoek_1994',DATUM['D_Hartebeesthoek_1994',SPHEROID['WGS_1984',6378137,298.257223563]],"
                    + "PRIMEM['Greenwich',0],UNIT['Degree',0.0174532925199433]]";

    private static CoordinateReferenceSystem read(String text) {
        return Wkt.read(text.replace('\'', '"')).orElseThrow();
    }

    private static String mercator(String name, double scale, double easting, String ending) {
        return "PROJCS['" + name + "'," + CAPE + ",PROJECTION['Transverse_Mercator'],PARAMETER['False_Easting',"
                + easting
                + "],PARAMETER['False_Northing',0],PARAMETER['Central_Meridian',19],PARAMETER['Scale_Factor'," + scale
                + "],PARAMETER['Latitude_Of_Origin',0]," + ending + "]";
    }

    @Test
    void esrisNegativeScaleMeansAxesThatPointWestAndSouth() {
        assertThat(EpsgCodes.of(read(mercator("Hartebeesthoek94_Lo19", -1, 0, "UNIT['Meter',1]"))))
                .hasValue(2048);
    }

    @Test
    void aCodeThatTheTextContradictsIsDropped() {
        CoordinateReferenceSystem crs = read(mercator("Edited", 1, 5000, "UNIT['Meter',1],AUTHORITY['EPSG','2048']"));

        assertThat(EpsgCodes.of(crs)).isEmpty();
        assertThat(EpsgCodes.of(Datums.base(crs))).hasValue(4148);
    }

    @Test
    void theSecondVersionAndCompoundSystemsAreReadByTheirHorizontalPart() {
        assertThat(EpsgCodes.of(read("PROJCRS['x',BASEGEOGCRS['y',ID['EPSG',4277]],ID['EPSG',27700]]")))
                .hasValue(27700);
        assertThat(EpsgCodes.of(read("COMPD_CS['both'," + CAPE + ",VERT_CS['height']]")))
                .hasValue(4148);
        assertThat(EpsgCodes.of(read(CAPE + ",VERTCS['height']"))).hasValue(4148);
    }

    @Test
    void whatWouldBeMisplacedIsNamedAndWhatIsNoSystemIsEmpty() {
        assertThat(Unusable.reason(EpsgCodes.decode(8857)).orElseThrow()).contains("EPSG:8857", "not supported");
        assertThat(Unusable.reason(
                                read(mercator("Odd", 1, 0, "UNIT['Meter',1]").replace("Transverse_Mercator", "Bonne")))
                        .orElseThrow())
                .contains("Odd", "Bonne");
        assertThat(Wkt.read("PROJCS[\"cut short\",GEOGCS[")).isEmpty();
        assertThat(Wkt.read("A[".repeat(10_000))).isEmpty();
    }

    @Test
    void aGridInKilometresKeepsItsUnitInGeoKeys() {
        CoordinateReferenceSystem crs = read(mercator("Local", 0.9996, 500, "UNIT['kilometre',1000]"));
        CoordinateReferenceSystem back =
                GeoKeyReader.read(GeoKeyWriter.keys(crs)).orElseThrow();

        assertThat((double[]) GeoKeyWriter.keys(crs).get(GeoKey.UNIT_SIZE)).containsExactly(1000);
        assertThat(Transforms.lonLat(back, new Coordinate(500, 0)).x).isCloseTo(19, within(1e-9));
        assertThat(Transforms.lonLat(back, new Coordinate(500, -1000)).y).isCloseTo(-9.0466, within(1e-3));
    }

    @Test
    void aUnitBesideACodeOverrulesIt() {
        CoordinateReferenceSystem feet = GeoKeyReader.read(Map.of(GeoKey.PROJECTED, 32633, GeoKey.UNIT, 9002))
                .orElseThrow();

        assertThat(Transforms.lonLat(feet, new Coordinate(500_000 / 0.3048, 0)).x)
                .isCloseTo(15, within(1e-9));
    }
}
