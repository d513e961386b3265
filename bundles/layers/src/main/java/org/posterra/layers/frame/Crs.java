package org.posterra.layers.frame;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.geotools.referencing.wkt.Formattable;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.Unusable;
import org.posterra.crs.Wkt;

/** Naming, reading and storing coordinate reference systems. Easting or longitude always comes first. */
public final class Crs {
    /** A plain plane, with no place on the earth. */
    public static final CoordinateReferenceSystem PLANE = DefaultEngineeringCRS.GENERIC_2D;

    private static final String NONE = "none";
    private static final Pattern EPSG = Pattern.compile("(?i)(?:(?:.*[:/])?EPSG(?:[:/][0-9.]*)?[:/])?([0-9]{4,6})");

    private Crs() {}

    /** From 'none', an EPSG code in any of its spellings, CRS84, or WKT. */
    public static CoordinateReferenceSystem parse(String text) {
        String name = text.strip();
        if (name.equalsIgnoreCase(NONE)) {
            return PLANE;
        }
        if (name.contains("[")) {
            return horizontal(Unusable.refuse(Wkt.read(name).orElseThrow(() -> new InputException(unknown(text)))));
        }
        Matcher code = EPSG.matcher(name.matches("(?i)(.*[:/])?(CRS:?84|WGS ?84)") ? "4326" : name);
        if (code.matches()) {
            return horizontal(Unusable.refuse(EpsgCodes.decode(Integer.parseInt(code.group(1)))));
        }
        throw new InputException(unknown(text));
    }

    /** From the text of {@link #store}, without opening the EPSG database. */
    static CoordinateReferenceSystem restore(String text) {
        try {
            return text.contains("[") ? horizontal(CRS.parseWKT(text)) : parse(text);
        } catch (FactoryException | RuntimeException e) {
            // GeoTools lets some faults of the text through unchecked, such as an unknown axis direction.
            throw new InputException(unknown(text), e);
        }
    }

    private static String unknown(String text) {
        return "The CRS " + Words.quote(text)
                + " is not known. Give an EPSG code such as EPSG:32632, its WKT, or 'none'.";
    }

    /** The two-dimensional part of a CRS; {@link #PLANE} for one that is not tied to the earth. */
    public static CoordinateReferenceSystem horizontal(CoordinateReferenceSystem crs) {
        if (crs instanceof EngineeringCRS) {
            return PLANE;
        }
        CoordinateReferenceSystem flat = CRS.getHorizontalCRS(crs);
        if (!(flat instanceof GeographicCRS || flat instanceof ProjectedCRS)) {
            throw new InputException("The CRS " + Words.quote(name(crs))
                    + " is neither projected nor longitude and latitude." + " Reproject the layer to one that is.");
        }
        return flat;
    }

    public static boolean isPlane(CoordinateReferenceSystem crs) {
        return crs instanceof EngineeringCRS;
    }

    /** Its EPSG code if it carries one, else its name. */
    public static String name(CoordinateReferenceSystem crs) {
        return isPlane(crs) ? NONE : code(crs).orElse(crs.getName().getCode());
    }

    static Optional<String> code(CoordinateReferenceSystem crs) {
        return crs.getIdentifiers().stream()
                .filter(id -> "EPSG".equals(id.getCodeSpace()))
                .map(id -> "EPSG:" + id.getCode())
                .findFirst();
    }

    /** Text that {@link #restore} reads back. */
    static String store(CoordinateReferenceSystem crs) {
        return isPlane(crs) ? NONE : crs instanceof Formattable formattable ? formattable.toWKT(0, false) : crs.toWKT();
    }

    /** Whether two systems give the same coordinates, as far as their definitions or codes show. */
    public static boolean same(CoordinateReferenceSystem a, CoordinateReferenceSystem b) {
        return CRS.equalsIgnoreMetadata(a, b)
                || (code(a).isPresent() && code(a).equals(code(b)) && CRS.getAxisOrder(a) == CRS.getAxisOrder(b));
    }
}
