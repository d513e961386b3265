package org.posterra.formats.csv;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.Tally;
import org.posterra.formats.support.TextFiles;

/** Reads a delimited table as a layer with no CRS: every column an attribute, and points if it has coordinates. */
public final class CsvLayerReader implements LayerReader {
    private static final GeometryFactory GEOMETRIES = new GeometryFactory();

    @Override
    public List<String> extensions() {
        return List.of("csv", "tsv", "txt");
    }

    @Override
    public SimpleFeatureCollection read(Source source) throws IOException {
        Charset charset = TextFiles.charsetOf(source);
        Layout layout = Layout.of(source, charset);
        RawTable table = RawTable.read(source, charset, layout);
        Optional<CoordinateColumns> coordinates =
                CoordinateColumns.of(source, table.columns().keySet());
        MissingValues missing = MissingValues.of(source);
        Map<String, NumberReading> numbers = NumberColumns.of(source, table, layout.delimiter(), missing);
        TotalsRow.check(source, table, numbers.values());

        List<Column> attributes = new ArrayList<>();
        Tally spelledMissing = new Tally();
        table.columns().forEach((name, cells) -> {
            NumberReading reading = numbers.get(name);
            boolean isCoordinate = coordinates
                    .filter(pair -> pair.x().equals(name) || pair.y().equals(name))
                    .isPresent();
            if (reading != null && (isCoordinate || !reading.codes())) {
                attributes.add(reading.column(name));
            } else if (isCoordinate) {
                throw unreadableCoordinate(source, name, cells, table.lines(), missing);
            } else if (holdsBooleans(cells, missing)) {
                attributes.add(booleans(name, cells, missing));
            } else {
                attributes.add(texts(name, cells, table.lines(), missing, spelledMissing));
            }
        });
        spelledMissing.report(
                source, "text value", "took %s such as NA or NULL as missing. With --na-values '' they stay text.");

        int rows = table.lines().length;
        if (coordinates.isEmpty()) {
            return ColumnLayer.table(source.stem(), rows, attributes);
        }
        Column points = points(
                Objects.requireNonNull(numbers.get(coordinates.get().x())).values(),
                Objects.requireNonNull(numbers.get(coordinates.get().y())).values());
        SimpleFeatureCollection layer = ColumnLayer.spatial(source.stem(), rows, attributes, points, null);
        coordinates.get().recordIn(layer.getSchema());
        return layer;
    }

    private static Column points(double[] x, double[] y) {
        return new Column(
                "geometry",
                Point.class,
                row -> Double.isNaN(x[row]) || Double.isNaN(y[row])
                        ? null
                        : GEOMETRIES.createPoint(new Coordinate(x[row], y[row])));
    }

    private static boolean holdsBooleans(RawColumn cells, MissingValues missing) {
        return IntStream.range(0, cells.size())
                .mapToObj(cells::get)
                .allMatch(cell ->
                        cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") || missing.isMissingText(cell));
    }

    private static Column booleans(String name, RawColumn cells, MissingValues missing) {
        @Nullable Boolean[] values = new Boolean[cells.size()];
        for (int row = 0; row < values.length; row++) {
            String cell = cells.get(row);
            values[row] = missing.isMissingText(cell) ? null : Boolean.valueOf(cell);
        }
        return new Column(name, Boolean.class, row -> values[row]);
    }

    private static Column texts(String name, RawColumn cells, int[] lines, MissingValues missing, Tally spelled) {
        Map<String, String> distinct = new HashMap<>();
        @Nullable String[] values = new String[cells.size()];
        for (int row = 0; row < values.length; row++) {
            String cell = cells.get(row);
            if (!missing.isMissingText(cell)) {
                values[row] = distinct.computeIfAbsent(cell, Cells::text);
            } else if (!cell.isEmpty()) {
                spelled.add(lines[row]);
            }
        }
        return new Column(name, String.class, row -> values[row]);
    }

    /** Names the first cell that no decimal mark reads along with those above it. */
    private static InputException unreadableCoordinate(
            Source source, String name, RawColumn cells, int[] lines, MissingValues missing) {
        Set<DecimalMark> marks = EnumSet.copyOf(NumberColumns.allowedMarks(source));
        int row = -1;
        while (!marks.isEmpty()) {
            RawColumn single = new RawColumn();
            single.add(cells.get(++row));
            marks.removeIf(mark -> NumberReading.of(single, mark, missing).isEmpty());
        }
        String cell = cells.get(row);
        String fault = DecimalMark.isNumber(cell)
                ? " is out of range or does not have the column's decimal mark."
                : " is not a number.";
        return source.error(
                lines[row],
                "the coordinate " + Words.quote(cell) + " in column " + Words.quote(name) + fault
                        + " Correct it, remove the row, or choose other columns with --x and --y.");
    }
}
