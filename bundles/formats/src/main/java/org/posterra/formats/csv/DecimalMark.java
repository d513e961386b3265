package org.posterra.formats.csv;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** The two ways to write a number: 1,234.5 and 1.234,5. Both take the digits of any script. */
enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int LONGEST_NUMBER = 400;
    private static final char GROUP = '_';
    // Threes, or the lakhs and crores of South Asia.
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9](?:[0-9]{0,2}(?:_[0-9]{3})+|[0-9]?(?:_[0-9]{2})+_[0-9]{3})(?:\\.[0-9]*)?");

    private final char decimal;
    private final char thousands;

    DecimalMark(char decimal, char thousands) {
        this.decimal = decimal;
        this.thousands = thousands;
    }

    static DecimalMark named(String name) {
        return Arrays.stream(values())
                .filter(mark -> name.equalsIgnoreCase(mark.name()) || name.equals(String.valueOf(mark.decimal)))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("--decimal takes point or comma, not " + Words.quote(name) + "."));
    }

    static boolean isNumber(String cell) {
        return POINT.plain(cell) != null || COMMA.plain(cell) != null;
    }

    /** The value of what {@link #plain} returned. */
    static double valueOfPlain(String plain) {
        return NumberInput.parseDouble(plain, true);
    }

    /** The number in ASCII with a decimal point and no grouping; null if the cell is not a number written this way. */
    @Nullable
    String plain(String cell) {
        if (cell.length() > LONGEST_NUMBER) {
            return null;
        }
        char[] chars = cell.toCharArray();
        boolean grouped = false;
        for (int i = 0; i < chars.length; i++) {
            chars[i] = fold(chars[i]);
            grouped |= chars[i] == GROUP;
        }
        String text = new String(chars);
        if (grouped) {
            return GROUPED.matcher(text).matches() ? text.replace(String.valueOf(GROUP), "") : null;
        }
        return isPlain(text) ? text : null;
    }

    private char fold(char c) {
        if (c >= '0' && c <= '9') {
            return c;
        }
        if (c == decimal || c == '\u066B' || (c == '\uFF0E' && this == POINT)) {
            return '.';
        }
        if (c == thousands || c == '\u066C' || c == '\'' || c == '\u2019' || Character.isSpaceChar(c)) {
            return GROUP;
        }
        if (c == '-' || c == '\u2212' || c == '\uFF0D') {
            return '-';
        }
        if (Character.isDigit(c)) {
            return (char) ('0' + Character.digit(c, 10));
        }
        return c == '+' || c == 'e' || c == 'E' ? c : '?';
    }

    /** Scanned by hand, as a regular expression would take most of the time of reading a table. */
    private static boolean isPlain(String text) {
        int start = afterSign(text, 0);
        int end = afterDigits(text, start);
        int digits = end - start;
        if (text.startsWith(".", end)) {
            end = afterDigits(text, end + 1);
            digits = end - start - 1;
        }
        if (digits == 0 || end == text.length()) {
            return digits > 0;
        }
        int exponent = afterSign(text, end + 1);
        return Character.toLowerCase(text.charAt(end)) == 'e'
                && exponent < text.length()
                && afterDigits(text, exponent) == text.length();
    }

    private static int afterSign(String text, int from) {
        return text.startsWith("-", from) || text.startsWith("+", from) ? from + 1 : from;
    }

    private static int afterDigits(String text, int from) {
        int end = from;
        while (end < text.length() && Character.isDigit(text.charAt(end))) {
            end++;
        }
        return end;
    }
}
