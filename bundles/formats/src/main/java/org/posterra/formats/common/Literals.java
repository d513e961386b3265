package org.posterra.formats.common;

import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** Reads the values of flags, strictly: Java's own parsers would take "NaN", "5f" and any word as false. */
public final class Literals {
    public static final String BOX_FORM = "minX,minY,maxX,maxY[,EPSG:code]";
    private static final Pattern NUMBER = Pattern.compile("[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+-]?[0-9]+)?");
    private static final int CORNERS = 4;

    private Literals() {}

    public static double number(String flag, String text) {
        double value = NUMBER.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw refusal(flag, "a plain number such as 0.5 or 1200", text);
        }
        return value;
    }

    /** A whole number that fits a signed type of so many bits. */
    public static long whole(String flag, String text, int bits) {
        if (!text.strip().matches("[+-]?[0-9]+")) {
            throw refusal(flag, "a whole number", text);
        }
        BigInteger value = new BigInteger(text.strip());
        if (value.bitLength() >= bits) {
            throw refusal(
                    flag, "a whole number no larger in size than " + (Long.MAX_VALUE >> (Long.SIZE - bits)), text);
        }
        return value.longValue();
    }

    public static boolean truth(String flag, String text) {
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw refusal(flag, "true or false", text);
        }
        return Boolean.parseBoolean(text);
    }

    public static Path path(String flag, String text) {
        if (text.isBlank()) {
            throw refusal(flag, "a path", text);
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw refusal(flag, "a path that this system can spell", text);
        }
    }

    /** Easting or longitude comes first, whatever the CRS. With no code, the box has no CRS. */
    public static ReferencedEnvelope box(String flag, String text) {
        String[] parts = text.split(",", CORNERS + 1);
        if (parts.length < CORNERS) {
            throw refusal(flag, BOX_FORM, text);
        }
        double[] at = Arrays.stream(parts, 0, CORNERS)
                .mapToDouble(part -> number(flag, part))
                .toArray();
        // The envelope would silently sort the corners, and so hide a box given as minX,maxX,minY,maxY.
        if (at[0] >= at[2] || at[1] >= at[3]) {
            throw refusal(flag, BOX_FORM + " with each minimum below its maximum", text);
        }
        CoordinateReferenceSystem crs = parts.length > CORNERS ? crs(flag, parts[CORNERS]) : null;
        if (crs != null && crs.getCoordinateSystem().getDimension() != 2) {
            throw refusal(flag, "a CRS with two axes", parts[CORNERS]);
        }
        return new ReferencedEnvelope(at[0], at[2], at[1], at[3], crs);
    }

    private static CoordinateReferenceSystem crs(String flag, String name) {
        try {
            return CrsNames.decode(name);
        } catch (InputException e) {
            throw new InputException(flag + ": " + e.getMessage(), e);
        }
    }

    private static InputException refusal(String flag, String wanted, String text) {
        return new InputException(flag + " takes " + wanted + ", not " + Words.quote(text) + ".");
    }
}
