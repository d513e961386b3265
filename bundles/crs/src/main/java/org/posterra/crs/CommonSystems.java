package org.posterra.crs;

import java.util.Optional;

/** WGS 84 and its UTM zones, which most data are in. Knowing them saves the half second that opening the EPSG database takes. */
final class CommonSystems {
    private static final String WGS84 =
            "GEOGCS[\"WGS 84\",DATUM[\"World Geodetic System 1984\",SPHEROID[\"WGS 84\",6378137,298.257223563,AUTHORITY[\"EPSG\",\"7030\"]],"
                    + "AUTHORITY[\"EPSG\",\"6326\"]],PRIMEM[\"Greenwich\",0,AUTHORITY[\"EPSG\",\"8901\"]],UNIT[\"degree\",0.017453292519943295],"
                    + "AXIS[\"Geodetic longitude\",EAST],AXIS[\"Geodetic latitude\",NORTH],AUTHORITY[\"EPSG\",\"4326\"]]";

    private CommonSystems() {}

    static Optional<String> wkt(int code) {
        int zone = code % 100;
        boolean south = code / 100 == 327;
        if (!(south || code / 100 == 326) || zone < 1 || zone > 60) {
            return Optional.of(WGS84).filter(text -> code == 4326);
        }
        return Optional.of("PROJCS[\"WGS 84 / UTM zone " + zone + (south ? "S" : "N") + "\"," + WGS84
                + ",PROJECTION[\"Transverse_Mercator\",AUTHORITY[\"EPSG\",\"9807\"]],"
                + "PARAMETER[\"central_meridian\"," + (6 * zone - 183)
                + "],PARAMETER[\"latitude_of_origin\",0],PARAMETER[\"scale_factor\",0.9996],"
                + "PARAMETER[\"false_easting\",500000],PARAMETER[\"false_northing\"," + (south ? 10_000_000 : 0)
                + "],UNIT[\"m\",1],"
                + "AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH],AUTHORITY[\"EPSG\",\"" + code + "\"]]");
    }
}
