package org.posterra.formats.csv;

import java.util.Arrays;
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
 */
record NumberReading(double[] values, boolean whole, boolean codes) {
    private static final double FIRST_INEXACT = 0x1p53;

    /** Empty if any cell is neither missing nor a finite number. */
    static Optional<NumberReading> of(RawColumn column, DecimalMark mark, MissingValues missing) {
        double[] values = new double[column.size()];
        boolean whole = true;
        boolean codes = false;
        boolean anyNumber = false;
        boolean anyWord = false;
        for (int row = 0; row < values.length; row++) {
            String cell = column.get(row);
            if (missing.isMissingNumber(cell)) {
                values[row] = Double.NaN;
                anyWord |= !missing.isMissingText(cell);
                continue;
            }
            String plain = mark.plain(cell);
            if (plain == null) {
                return Optional.empty();
            }
            anyNumber = true;
            values[row] = DecimalMark.valueOfPlain(plain);
            if (Double.isInfinite(values[row])) {
                return Optional.empty();
            }
            if (plain.indexOf('.') >= 0 || plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0) {
                whole = false;
            } else {
                codes |= (plain.length() > 1 && plain.startsWith("0")) || Math.abs(values[row]) >= FIRST_INEXACT;
            }
        }
        return Optional.of(new NumberReading(values, whole, codes || (anyWord && !anyNumber)));
    }

    /** The first row that the two read differently, or -1. */
    int firstDifference(NumberReading other) {
        return Arrays.mismatch(values, other.values);
    }

    Column column(String name) {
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
