package org.posterra.formats.csv;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads longitudes and latitudes as people write them: 35°32'07.7"E, N 35 32.128, -35:32:07.7, 35d32m07s or 35.5°W. */
final class Angles {
    private static final String NUMBER = "([0-9]{1,3}(?:\\.[0-9]+)?)";
    private static final Pattern ANGLE = Pattern.compile("(?i)([NSEW])?\\s*([+-])?\\s*" + NUMBER
            + "(?:(?:\\s*(?:°|deg|d|[:-])\\s*|\\s+)" + NUMBER
            + "(?:(?:\\s*(?:'|min|m|[:-])\\s*|\\s+)" + NUMBER
            + "(?:\\s*(?:\"|''|sec))?|\\s*(?:'|min|m))?|\\s*(?:°|deg|d))?\\s*([NSEW])?");

    /** Where letters mark the parts, an s in the case of the m marks the seconds and is not the south. */
    private static final Pattern LETTERED_SECONDS =
            Pattern.compile("(m\\s*[0-9.]+\\s*)s(?!ec)|(M\\s*[0-9.]+\\s*)S(?!EC)");

    private static final int LONGEST = 60;

    private Angles() {}

    /** Whether the cell is written as an angle, be it a possible one or not. */
    static boolean isAngle(String cell) {
        return matcher(cell).matches();
    }

    /** Decimal degrees; NaN if the cell is no angle, is out of range, or names a hemisphere of the other coordinate. */
    static double degrees(String cell, boolean latitude) {
        Matcher parts = matcher(cell);
        if (!parts.matches() || (parts.group(1) != null && parts.group(6) != null)) {
            return Double.NaN;
        }
        double degrees = 0;
        for (int part = 0; part < 3 && parts.group(3 + part) != null; part++) {
            double value = Double.parseDouble(parts.group(3 + part));
            // Seconds are sometimes rounded up to 60.
            if (part > 0 && (parts.group(2 + part).contains(".") || (part == 1 ? value >= 60 : value > 60))) {
                return Double.NaN;
            }
            degrees += value / Math.pow(60, part);
        }
        String letter =
                (Objects.toString(parts.group(1), "") + Objects.toString(parts.group(6), "")).toUpperCase(Locale.ROOT);
        boolean minus = "-".equals(parts.group(2));
        boolean backwards = letter.equals(latitude ? "S" : "W");
        boolean fits = letter.isEmpty() || backwards || (letter.equals(latitude ? "N" : "E") && !minus);
        return fits && degrees <= (latitude ? 90 : 360) ? (minus || backwards ? -degrees : degrees) : Double.NaN;
    }

    private static Matcher matcher(String cell) {
        StringBuilder plain = new StringBuilder();
        cell.chars().limit(LONGEST).forEach(c -> plain.append(fold((char) c)));
        return ANGLE.matcher(
                cell.length() > LONGEST ? "" : LETTERED_SECONDS.matcher(plain).replaceFirst("$1$2\""));
    }

    /** Word processors and keyboards give many look-alikes of each mark. */
    private static char fold(char c) {
        return switch (c) {
            case 'º', '˚', '*', '⁰' -> '°';
            case '′', '’', '‘', '´', '`' -> '\'';
            case '″', '”', '“' -> '"';
            case '−', '–' -> '-';
            case ',', '\u066B' -> '.';
            default ->
                Character.isDigit(c) ? (char) ('0' + Character.digit(c, 10)) : Character.isSpaceChar(c) ? ' ' : c;
        };
    }
}
