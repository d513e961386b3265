package org.posterra.crs;

import java.util.List;
import java.util.Map;

/** The numbers and codes of the GeoTIFF standard (OGC 19-008r4) that describe a CRS. */
final class GeoKey {
    static final int MODEL = 1024;
    static final int RASTER = 1025;
    static final int CITATION = 1026;
    static final int GEOGRAPHIC = 2048;
    static final int GEOGRAPHIC_CITATION = 2049;
    static final int DATUM = 2050;
    static final int MERIDIAN = 2051;
    static final int ANGLE_UNIT = 2054;
    static final int ELLIPSOID = 2056;
    static final int SEMI_MAJOR = 2057;
    static final int SEMI_MINOR = 2058;
    static final int INVERSE_FLATTENING = 2059;
    static final int MERIDIAN_LONGITUDE = 2061;
    static final int TO_WGS84 = 2062;
    static final int PROJECTED = 3072;
    static final int PROJECTED_CITATION = 3073;
    static final int PROJECTION = 3074;
    static final int METHOD = 3075;
    static final int UNIT = 3076;
    static final int UNIT_SIZE = 3077;

    static final int MODEL_PROJECTED = 1;
    static final int MODEL_GEOGRAPHIC = 2;
    static final int METRE = 9001;
    static final int DEGREE = 9102;
    static final int USER_DEFINED = 32767;

    /** The keys that may hold each parameter of well-known text. Writers differ in which they use. */
    static final Map<String, List<Integer>> PARAMETERS = Map.ofEntries(
            Map.entry("central_meridian", List.of(3080, 3084, 3088, 3095)),
            Map.entry("longitude_of_center", List.of(3088, 3080, 3084)),
            Map.entry("latitude_of_origin", List.of(3081, 3085, 3089)),
            Map.entry("latitude_of_center", List.of(3089, 3081, 3085)),
            Map.entry("standard_parallel_1", List.of(3078)),
            Map.entry("standard_parallel_2", List.of(3079)),
            Map.entry("scale_factor", List.of(3092, 3093)),
            Map.entry("azimuth", List.of(3094)),
            Map.entry("rectified_grid_angle", List.of(3096)),
            Map.entry("false_easting", List.of(3082, 3086, 3090)),
            Map.entry("false_northing", List.of(3083, 3087, 3091)));

    private static final String ORIGIN = "central_meridian latitude_of_origin";
    private static final String CENTRE = "longitude_of_center latitude_of_center";
    private static final String PARALLELS = " standard_parallel_1 standard_parallel_2";
    private static final String SCALED = ORIGIN + " scale_factor";
    private static final String OBLIQUE = CENTRE + " scale_factor azimuth rectified_grid_angle";

    static final List<Method> METHODS = List.of(
            new Method(1, "Transverse_Mercator", SCALED),
            new Method(3, "Hotine_Oblique_Mercator", OBLIQUE),
            new Method(7, "Mercator_1SP", SCALED),
            new Method(8, "Lambert_Conformal_Conic_2SP", ORIGIN + PARALLELS),
            new Method(9, "Lambert_Conformal_Conic_1SP", SCALED),
            new Method(10, "Lambert_Azimuthal_Equal_Area", CENTRE),
            new Method(11, "Albers_Conic_Equal_Area", ORIGIN + PARALLELS),
            new Method(12, "Azimuthal_Equidistant", CENTRE),
            new Method(13, "Equidistant_Conic", CENTRE + PARALLELS),
            new Method(14, "Stereographic", SCALED),
            new Method(15, "Polar_Stereographic", SCALED),
            new Method(16, "Oblique_Stereographic", SCALED),
            new Method(17, "Equidistant_Cylindrical", ORIGIN + " standard_parallel_1"),
            new Method(18, "Cassini_Soldner", ORIGIN),
            new Method(22, "Polyconic", ORIGIN),
            new Method(24, "Sinusoidal", "central_meridian"),
            new Method(26, "New_Zealand_Map_Grid", ORIGIN),
            new Method(27, "Transverse_Mercator_South_Orientated", SCALED),
            new Method(9815, "Hotine_Oblique_Mercator_Azimuth_Center", OBLIQUE));

    /** A projection by its code and its name in well-known text. */
    record Method(int code, String name, String ownParameters) {
        List<String> parameters() {
            return List.of((ownParameters + " false_easting false_northing").split(" ", -1));
        }
    }

    private GeoKey() {}
}
