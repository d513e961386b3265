package org.posterra.crs;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Rewrites the well-known text of ESRI and GDAL as GeoTools reads it, and GeoTools' own as GDAL reads it. */
final class Dialects {
    private static final String SOUTH_ORIENTATED = "Transverse Mercator (South Orientated)";
    private static final String POLAR_B = "Polar Stereographic (variant B)";
    private static final String PSEUDO_MERCATOR = "Popular Visualisation Pseudo Mercator";
    private static final String PARALLEL = "standard_parallel_1";
    private static final String ORIGIN = "latitude_of_origin";
    private static final String SCALE = "scale_factor";
    private static final double PARIS_IN_GRADS = 2.5969213;

    private Dialects() {}

    /** Returns whether the text says where its axes point. */
    static boolean toGeoTools(WktNode crs) {
        WktNode base = crs.geographic();
        base.remove("AXIS");
        base.get("DATUM").remove("EXTENSION");
        // Both dialects give the meridian in degrees, where the standard and GeoTools use the system's unit.
        WktNode meridian = base.get("PRIMEM");
        if (Math.abs(meridian.number(1) - PARIS_IN_GRADS) > 1e-4) {
            meridian.setNumber(1, meridian.number(1) / degreesPerUnit(base));
        }
        if (crs.keyword.equals("GEOGCS")) {
            return true;
        }
        boolean stated = crs.find("AXIS").isPresent();
        keepOnlyTurnedAxes(crs);
        renameMethod(crs);
        crs.remove("EXTENSION");
        return stated || method(crs).equals("krovak");
    }

    private static void renameMethod(WktNode crs) {
        WktNode method = crs.get("PROJECTION");
        switch (method(crs)) {
            case "transversemercatorsouthorientated" -> turnSouth(crs);
            case "transversemercator", "gausskruger" -> {
                if (crs.parameter(SCALE, 1) < 0) {
                    crs.setParameter(SCALE, -crs.parameter(SCALE, 1));
                    turnSouth(crs);
                }
            }
            case "equirectangular", "platecarree" -> method.rename("Equidistant_Cylindrical");
            case "krovak" -> turnKrovak(crs);
            case "lambertconformalconic" -> chooseLambert(crs);
            case "stereographicnorthpole", "stereographicsouthpole" -> method.rename(POLAR_B);
            case "mercator1sp" -> {
                // GDAL spells the web maps' sphere only in an extension.
                if (crs.find("EXTENSION")
                        .filter(extension -> extension.text(1).contains("+a=6378137 +b=6378137"))
                        .isPresent()) {
                    method.rename(PSEUDO_MERCATOR);
                }
            }
            case "mercatorauxiliarysphere" -> {
                if (crs.take("auxiliary_sphere_type", 0) != 0 || crs.take(PARALLEL, 0) != 0) {
                    throw UnusableCrsException.projection(method.name());
                }
                method.rename(PSEUDO_MERCATOR);
            }
            case "polarstereographic" -> {
                if (Math.abs(crs.parameter(ORIGIN, 90)) != 90 && crs.parameter(SCALE, 1) == 1) {
                    crs.take(SCALE, 1);
                    crs.setParameter(PARALLEL, crs.take(ORIGIN, 90));
                    method.rename(POLAR_B);
                }
            }
            default -> {}
        }
    }

    /** ESRI has one name for both variants, and GeoTools ignores the scale of the one with two parallels. */
    private static void chooseLambert(WktNode crs) {
        double first = crs.parameter(PARALLEL, crs.parameter(ORIGIN, 0));
        boolean tangent = crs.parameter("standard_parallel_2", first) == first && crs.parameter(ORIGIN, first) == first;
        if (tangent) {
            crs.take(PARALLEL, first);
            crs.take("standard_parallel_2", first);
            crs.setParameter(ORIGIN, first);
        } else if (crs.take(SCALE, 1) != 1) {
            throw UnusableCrsException.projection("Lambert_Conformal_Conic with two parallels and a scale factor");
        } else {
            crs.setParameter("standard_parallel_2", crs.parameter("standard_parallel_2", first));
        }
        crs.get("PROJECTION").rename("Lambert_Conformal_Conic_" + (tangent ? "1SP" : "2SP"));
    }

    private static void turnSouth(WktNode crs) {
        crs.get("PROJECTION").rename(SOUTH_ORIENTATED);
        if (crs.find("AXIS").isEmpty()) {
            setAxes(crs, List.of("WEST", "SOUTH"));
        }
    }

    /** ESRI says by three parameters whether the axes point south and west, or east and north. */
    private static void turnKrovak(WktNode crs) {
        if (crs.parameter("x_scale").isPresent()) {
            List<Double> turn =
                    List.of(crs.take("x_scale", 1), crs.take("y_scale", 1), crs.take("xy_plane_rotation", 0));
            if (turn.equals(List.of(1.0, 1.0, 0.0))) {
                setAxes(crs, List.of("SOUTH", "WEST"));
            } else if (!turn.equals(List.of(-1.0, 1.0, 90.0))) {
                throw UnusableCrsException.projection("Krovak with mirrored axes");
            }
        }
    }

    /** Files have the easting first whatever the text says, and polar axes both "point" north or south. */
    private static void keepOnlyTurnedAxes(WktNode crs) {
        List<String> ways = crs.all("AXIS").stream()
                .limit(2)
                .map(axis -> axis.text(1).toUpperCase(Locale.ROOT))
                .toList();
        boolean turned = ways.contains("WEST") || (ways.contains("SOUTH") && ways.contains("EAST"));
        setAxes(crs, turned ? ways : List.of());
    }

    private static void setAxes(WktNode crs, List<String> ways) {
        crs.remove("AXIS");
        ways.forEach(way ->
                crs.add(WktNode.of("AXIS", way.charAt(0) + way.substring(1).toLowerCase(Locale.ROOT) + "ing", way)));
    }

    static void toGdal(WktNode crs) {
        WktNode base = crs.geographic();
        base.remove("AXIS");
        base.get("PRIMEM").setNumber(1, base.get("PRIMEM").number(1) * degreesPerUnit(base));
        if (base.code().isPresent()) {
            // A stated shift would overrule the reader's choice, which it makes for the operator's other layers too.
            base.get("DATUM").remove("TOWGS84");
        }
        if (crs.keyword.equals("GEOGCS")) {
            return;
        }
        keepOnlyTurnedAxes(crs);
        WktNode method = crs.get("PROJECTION");
        method.remove("AUTHORITY");
        switch (method(crs)) {
            case "transversemercatorsouthorientated" -> method.rename("Transverse_Mercator_South_Orientated");
            case "krovak" -> {
                // Unless told, GDAL takes the axes of this method to point south and west.
                if (crs.find("AXIS").isEmpty()) {
                    setAxes(crs, List.of("EAST", "NORTH"));
                }
            }
            case "ctequidistantconic" -> method.rename("Equidistant_Conic");
            case "obliquemercator" -> method.rename("Hotine_Oblique_Mercator_Azimuth_Center");
            case "polarstereographicvariantb" -> {
                method.rename("Polar_Stereographic");
                crs.setParameter(ORIGIN, crs.take(PARALLEL, 90));
            }
            case "popularvisualisationpseudomercator" -> {
                method.rename("Mercator_Auxiliary_Sphere");
                Stream.of("semi_minor", ORIGIN, SCALE).forEach(name -> crs.take(name, 0));
                Stream.of("Auxiliary_Sphere_Type", "Standard_Parallel_1").forEach(name -> crs.setParameter(name, 0));
            }
            default -> {}
        }
    }

    private static String method(WktNode crs) {
        return WktNode.key(crs.get("PROJECTION").name());
    }

    private static double degreesPerUnit(WktNode base) {
        double degrees = Math.toDegrees(base.get("UNIT").number(1));
        return Math.abs(degrees - 1) < 1e-6 ? 1 : degrees;
    }
}
