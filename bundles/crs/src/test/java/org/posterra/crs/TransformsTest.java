package org.posterra.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;

/** The expected coordinates are those of PROJ 9.1. */
class TransformsTest {
    private static double[] project(CoordinateReferenceSystem crs, double lon, double lat) throws TransformException {
        double[] place = {lon, lat};
        Transforms.between(DefaultGeographicCRS.WGS84, crs, new Coordinate(lon, lat), () -> fail("No shift"))
                .transform(place, 0, place, 0, 1);
        return place;
    }

    @ParameterizedTest
    @CsvSource({
        "2048, 18.6, -33.9, 36997.3, 3752641.3",
        "5513, 14.4, 50.1, 1041424.3, 744125.9",
        "5514, 14.4, 50.1, -744125.9, -1041424.3",
        "31370, 4.4, 50.8, 152202.9, 165505.1",
        "3375, 101.7, 3.1, 411518.9, 343073.7",
        "27572, 2.0, 47.0, 574407.7, 2222292.0",
        "28992, 5.1, 52.1, 135321.2, 456900.4",
        "23030, -3.7, 40.4, 440707.2, 4472597.4",
        "23032, 9.5, 56.0, 531264.7, 6206399.2",
        "2314, -61.3, 10.5, 295501.4, 234319.8",
        "2263, -74, 40.7, 984250.0, 194305.3",
        "3031, 30, -75, 819391.6, 1419227.9",
        "3035, 10.5, 50, 4356851.7, 2987632.7",
        "3857, 10, 50, 1113194.9, 6446275.8"
    })
    void aPlaceLandsWhereProjPutsItByCodeAndByText(int code, double lon, double lat, double x, double y)
            throws Exception {
        CoordinateReferenceSystem crs = EpsgCodes.decode(code);
        String withoutCodes = Wkt.write(crs).replaceAll(",AUTHORITY\\[[^]]*]", "");

        assertThat(project(crs, lon, lat)).containsExactly(new double[] {x, y}, within(10.0));
        assertThat(project(Wkt.read(withoutCodes).orElseThrow(), lon, lat))
                .containsExactly(new double[] {x, y}, within(10.0));
    }

    @Test
    void anEllipsoidInFeetWithNoShiftIsNotMovedByKilometres() throws Exception {
        CoordinateReferenceSystem jamaica = EpsgCodes.decode(24100);
        double[] place = {550_000, 436_310.2};
        Transforms.between(jamaica, DefaultGeographicCRS.WGS84, new Coordinate(-77, 18.1), () -> {})
                .transform(place, 0, place, 0, 1);

        assertThat(place).containsExactly(new double[] {-77, 18.1}, within(0.005));
    }

    @Test
    void aDatumHasNoShiftFarFromItsRegion() {
        List<String> said = new ArrayList<>();
        Transforms.between(
                EpsgCodes.decode(4277), DefaultGeographicCRS.WGS84, new Coordinate(36, -1), () -> said.add("unknown"));

        assertThat(said).containsExactly("unknown");
    }

    @Test
    void anAreaOfUseMayCrossTheDateLine() {
        AreaOfUse fiji = new AreaOfUse(176, -178, -21, -12);

        assertThat(fiji.kilometresTo(new Coordinate(-179, -17))).isZero();
        assertThat(fiji.kilometresTo(new Coordinate(179, -10))).isCloseTo(222, within(1.0));
    }
}
