package org.posterra.formats.common;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.Unusable;

/** Coordinate reference systems by name. However it is spelt, the system returned has easting or longitude first. */
public final class CrsNames {
    private static final Pattern CRS84 = Pattern.compile("(?i)(?:.*[:/])?CRS:?84h?");
    // The code follows an optional version. A compound URN names its horizontal part first.
    private static final Pattern EPSG =
            Pattern.compile("(?i)(?:^|[:/])EPSG(?:\\.xml#|[:/](?:[0-9.]*[:/])?) ?([0-9]{1,9})(?:$|[,+])");
    private static final Pattern AUTHORITY_ORDER = Pattern.compile("(?i)urn:|https?://[^/]+/def/crs");
    private static final int LONGEST_NAME = 200;

    private CrsNames() {}

    /**
     * Whether GML and OWS coordinates under this name have the northing or latitude first. A URN or an OGC
     * {@code /def/crs/} URL means the EPSG's own order. {@code EPSG:4326}, the {@code epsg.xml#} URL and CRS84 mean
     * easting first.
     */
    public static boolean meansNorthingFirst(String name) {
        CoordinateReferenceSystem eastingFirst = decode(name);
        Matcher epsg = EPSG.matcher(name.strip());
        if (!AUTHORITY_ORDER.matcher(name.strip()).lookingAt() || !epsg.find()) {
            return false;
        }
        int code = Integer.parseInt(epsg.group(1));
        try {
            // The URN keeps its order even where a host has set org.geotools.referencing.forceXY.
            return code == EpsgCodes.WGS84
                    || !firstAxis(CRS.decode("urn:ogc:def:crs:EPSG::" + code)).equals(firstAxis(eastingFirst));
        } catch (FactoryException e) {
            throw new InputException("the CRS " + Words.quote(name) + " is not in the EPSG database.", e);
        }
    }

    private static String firstAxis(CoordinateReferenceSystem crs) {
        return crs.getCoordinateSystem().getAxis(0).getDirection().name();
    }

    /** Reads {@code EPSG:32632}, its OGC URN or URL, or CRS84. Nothing is ever fetched. */
    public static CoordinateReferenceSystem decode(String name) {
        String text = name.length() > LONGEST_NAME ? "" : name.strip();
        if (CRS84.matcher(text).matches()) {
            return DefaultGeographicCRS.WGS84;
        }
        Matcher epsg = EPSG.matcher(text);
        if (!epsg.find()) {
            throw new InputException("the CRS " + Words.quote(name) + " is not an EPSG code such as EPSG:32632.");
        }
        int code = Integer.parseInt(epsg.group(1));
        // Parsing a definition takes a moment too, which the commonest case is spared.
        CoordinateReferenceSystem crs = code == EpsgCodes.WGS84 ? DefaultGeographicCRS.WGS84 : EpsgCodes.decode(code);
        Unusable.reason(crs).ifPresent(reason -> {
            throw new InputException(reason + ".");
        });
        return crs;
    }
}
