package org.posterra.crs;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.ProjectedCRS;

/** The projection methods that GeoTools computes as PROJ does. It has others, which are off by kilometres. */
final class Methods {
    private static final Set<String> TRUSTED = Stream.of(
                    "Albers_Conic_Equal_Area",
                    "Azimuthal_Equidistant",
                    "Cassini_Soldner",
                    "CT_Equidistant_Conic",
                    "Equidistant_Cylindrical",
                    "Hotine_Oblique_Mercator",
                    "Krovak",
                    "Lambert_Azimuthal_Equal_Area",
                    "Lambert_Conformal_Conic_1SP",
                    "Lambert_Conformal_Conic_2SP",
                    "Lambert_Conformal_Conic_2SP_Belgium",
                    "Mercator_1SP",
                    "Mercator_2SP",
                    "Mollweide",
                    "New_Zealand_Map_Grid",
                    "Oblique_Mercator",
                    "Oblique_Stereographic",
                    "Polar_Stereographic",
                    "Polar Stereographic (variant B)",
                    "Polyconic",
                    "Popular Visualisation Pseudo Mercator",
                    "Robinson",
                    "Sinusoidal",
                    "Stereographic",
                    "Transverse_Mercator",
                    "Transverse Mercator (South Orientated)")
            .map(WktNode::key)
            .collect(Collectors.toUnmodifiableSet());

    private Methods() {}

    static CoordinateReferenceSystem checked(CoordinateReferenceSystem crs) {
        if (crs instanceof ProjectedCRS) {
            String method = WktNode.of(crs).get("PROJECTION").name();
            if (!TRUSTED.contains(WktNode.key(method))) {
                throw UnusableCrsException.projection(method);
            }
        }
        return crs;
    }

    /** PROJ leaves out the turn that defines Belgium's variant, so a surface in another CRS would be 750 m from the data. */
    static CoordinateReferenceSystem checkedWithoutCode(ProjectedCRS crs) {
        String method = WktNode.of(crs).get("PROJECTION").name();
        if (method.endsWith("Belgium")) {
            throw UnusableCrsException.projection(method + " with no EPSG code");
        }
        return crs;
    }
}
