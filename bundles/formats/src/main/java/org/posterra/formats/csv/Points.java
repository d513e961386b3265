package org.posterra.formats.csv;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.Source;

/** The points in a table's two coordinate columns, which hold numbers or else angles. */
final class Points {
    private static final GeometryFactory GEOMETRIES = new GeometryFactory();

    private final Source source;
    private final RawTable table;
    private final Map<String, NumberReading> numbers;
    private final MissingValues missing;

    Points(Source source, RawTable table, Map<String, NumberReading> numbers, MissingValues missing) {
        this.source = source;
        this.table = table;
        this.numbers = numbers;
        this.missing = missing;
    }

    Column in(CoordinateColumns columns) {
        double[] x = values(columns.x(), false, columns.areLonLat());
        double[] y = values(columns.y(), true, columns.areLonLat());
        return new Column(
                "geometry",
                Point.class,
                row -> Double.isNaN(x[row]) || Double.isNaN(y[row])
                        ? null
                        : GEOMETRIES.createPoint(new Coordinate(x[row], y[row])));
    }

    private double[] values(String name, boolean latitude, boolean inDegrees) {
        NumberReading reading = numbers.get(name);
        if (reading != null) {
            return reading.values();
        }
        RawColumn cells = Objects.requireNonNull(table.columns().get(name));
        int[] angles = IntStream.range(0, cells.size())
                .filter(row -> !DecimalMark.isNumber(cells.get(row)) && Angles.isAngle(cells.get(row)))
                .toArray();
        long plain = IntStream.range(0, cells.size())
                .filter(row -> DecimalMark.isNumber(cells.get(row)))
                .count();
        // One "4 N" among northings is a slip, and does not make them degrees.
        if (angles.length == 0 || (angles.length <= plain && !inDegrees)) {
            throw notNumbers(name, cells);
        }
        double[] degrees = new double[cells.size()];
        for (int row = 0; row < degrees.length; row++) {
            String cell = cells.get(row);
            degrees[row] = Angles.degrees(cell, latitude);
            if (Double.isNaN(degrees[row]) && !missing.isMissingNumber(cell)) {
                throw source.error(
                        table.lines()[row],
                        "the coordinate " + Words.quote(cell) + " in column " + Words.quote(name) + " is not a "
                                + (latitude ? "latitude" : "longitude")
                                + " in degrees, minutes and seconds, such as 35°32'07.7\""
                                + (latitude ? "N" : "E") + ". Correct it, or check that the columns are not swapped.");
            }
        }
        source.warn("read column " + Words.quote(name) + " as degrees, minutes and seconds: "
                + cells.get(angles[0]) + " is "
                + String.format(Locale.ROOT, "%.5f", degrees[angles[0]]) + ".");
        return degrees;
    }

    /** Names the first cell that no decimal mark reads along with those above it. */
    private InputException notNumbers(String name, RawColumn cells) {
        Set<DecimalMark> marks = EnumSet.copyOf(NumberColumns.allowedMarks(source));
        int row = -1;
        while (!marks.isEmpty() && row + 1 < cells.size()) {
            RawColumn single = new RawColumn();
            single.add(cells.get(++row));
            marks.removeIf(mark -> NumberReading.of(single, mark, missing).isEmpty());
        }
        String cell = cells.get(row);
        String fault = DecimalMark.isNumber(cell)
                ? " is out of range or does not have the column's decimal mark."
                : " is not a number.";
        return source.error(
                table.lines()[row],
                "the coordinate " + Words.quote(cell) + " in column " + Words.quote(name) + fault
                        + " Correct it, remove the row, or choose other columns with --x and --y.");
    }
}
