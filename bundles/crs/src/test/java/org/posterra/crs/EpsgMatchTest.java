package org.posterra.crs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class EpsgMatchTest {
    private static Optional<String> code(String datum, double scale) {
        String wkt = "PROJCS[\"British_National_Grid\",GEOGCS[\"GCS_" + datum + "\",DATUM[\"D_" + datum
                + "\",SPHEROID[\"Airy_1830\",6377563.396,299.3249646]],PRIMEM[\"Greenwich\",0],"
                + "UNIT[\"Degree\",0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],"
                + "PARAMETER[\"False_Easting\",400000],PARAMETER[\"False_Northing\",-100000],"
                + "PARAMETER[\"Central_Meridian\",-2],PARAMETER[\"Scale_Factor\"," + scale + "],"
                + "PARAMETER[\"Latitude_Of_Origin\",49],UNIT[\"Meter\",1]]";
        return EpsgCodes.of(Wkt.read(wkt).orElseThrow()).stream()
                .mapToObj(code -> "EPSG:" + code)
                .findFirst();
    }

    @Test
    void aNameAloneIsNotEnough() {
        assertThat(code("OSGB_1936", 0.9996012717)).contains("EPSG:27700");
        assertThat(code("OSGB_1936", 0.9996)).isEmpty();
        assertThat(code("Local_Survey", 0.9996012717)).isEmpty();
    }
}
