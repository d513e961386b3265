package org.posterra.formats.csv;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.posterra.formats.support.Column;

/**
 * A column read as numbers under one decimal mark.
 *
 * @param values NaN where missing
 * @param whole no cell has a decimal mark or an exponent
 * @param codes the cells would lose something as numbers: one is a whole number with a leading zero or too long for
 *     a double, or there are only words such as "None"
 * @param percent the numbers have per cent signs
 * @param limits by row, the sign before a number that is a limit, as in <5
 */
record NumberReading(
        double[] values, DecimalMark mark, boolean whole, boolean codes, boolean percent, Map<Integer, String> limits) {
    private static final List<String> SIGNS = List.of("<=", ">=", "<", ">", "≤", "≥");
    private static final double FIRST_INEXACT = 0x1p53;

    /** Empty if any cell is neither missing nor a finite number. */
    static Optional<NumberReading> of(RawColumn column, DecimalMark mark, MissingValues missing) {
        double[] values = new double[column.size()];
        boolean whole = true;
        boolean codes = false;
        boolean anyNumber = false;
        boolean anyWord = false;
        boolean percent = false;
        boolean unsigned = false;
        Map<Integer, String> limits = new HashMap<>();
        for (int row = 0; row < values.length; row++) {
            String cell = column.get(row);
            if (missing.isMissingNumber(cell)) {
                values[row] = Double.NaN;
                anyWord |= !missing.isMissingText(cell);
                continue;
            }
            if ("<>≤≥".indexOf(cell.charAt(0)) >= 0) {
                String sign =
                        SIGNS.stream().filter(cell::startsWith).findFirst().orElseThrow();
                limits.put(row, sign);
                cell = cell.substring(sign.length()).strip();
            }
            String bare = Cells.withoutPercent(cell);
            String plain = mark.plain(bare);
            if (plain == null) {
                return Optional.empty();
            }
            values[row] = DecimalMark.valueOfPlain(plain);
            if (missing.isCode(values[row])) {
                values[row] = Double.NaN;
                continue;
            }
            anyNumber = true;
            boolean signed = bare.length() < cell.length();
            percent |= signed;
            unsigned |= !signed && values[row] != 0;
            // Beside 13%, the number 0.2 may be 0.2% or 20%.
            if (Double.isInfinite(values[row]) || (percent && unsigned)) {
                return Optional.empty();
            }
            if (plain.indexOf('.') >= 0 || plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0) {
                whole = false;
            } else {
                codes |= (plain.length() > 1 && plain.startsWith("0")) || Math.abs(values[row]) >= FIRST_INEXACT;
            }
        }
        return Optional.of(new NumberReading(
                values, mark, whole, (codes && !percent) || (anyWord && !anyNumber), percent, limits));
    }

    /** The first row that the two read differently, or -1. */
    int firstDifference(NumberReading other) {
        return Arrays.mismatch(values, other.values);
    }

    /** With limits it is text, but spelled as any other file's numbers are. */
    Column column(String name) {
        if (!limits.isEmpty()) {
            return new Column(
                    name,
                    String.class,
                    row -> Double.isNaN(values[row])
                            ? null
                            : limits.getOrDefault(row, "")
                                    + BigDecimal.valueOf(values[row])
                                            .stripTrailingZeros()
                                            .toPlainString());
        }
        return new Column(name, whole ? Long.class : Double.class, this::boxed);
    }

    private @Nullable Object boxed(int row) {
        if (Double.isNaN(values[row])) {
            return null;
        }
        if (whole) {
            return (long) values[row];
        }
        return values[row];
    }
}
