package org.posterra.formats.csv;

import java.text.Normalizer;
import java.util.Locale;

/** Removes the differences between texts that their writer cannot see. */
final class Cells {
    private Cells() {}

    /** Without the spaces of any kind, direction marks and padding NULs at either end. */
    static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isInvisible(cell.charAt(start))) {
            start++;
        }
        while (start < end && isInvisible(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    /** With accents composed, so that a category typed on two systems stays one category. */
    static String text(String cell) {
        return Normalizer.normalize(cell, Normalizer.Form.NFC);
    }

    /** The letters and digits of a name in lower case, with Arabic yeh and kaf as their Persian look-alikes. */
    static String key(String name) {
        return text(name)
                .toLowerCase(Locale.ROOT)
                .replace('\u064A', '\u06CC')
                .replace('\u0643', '\u06A9')
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** Without a per cent sign at either end; Turkish and Persian put it first. */
    static String withoutPercent(String cell) {
        if (cell.length() > 1 && isPercent(cell.charAt(cell.length() - 1))) {
            return trim(cell.substring(0, cell.length() - 1));
        }
        return cell.length() > 1 && isPercent(cell.charAt(0)) ? trim(cell.substring(1)) : cell;
    }

    private static boolean isPercent(char c) {
        return c == '%' || c == '\u066A' || c == '\uFF05';
    }

    private static boolean isInvisible(char c) {
        if (c < 0x80) {
            return c == 0 || Character.isWhitespace(c);
        }
        return Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }
}
