package org.posterra.formats.csv;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.Tally;
import org.posterra.formats.support.TextFiles;

/** Reads a delimited table as a layer with no CRS: every column an attribute, and points if it has coordinates. */
public final class CsvLayerReader implements LayerReader {
    /** Feature type user data: for columns of decimals, the text of the cell by the feature's id. A code needs that. */
    static final String AS_TYPED_KEY = "posterra.asTyped";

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
        Map<String, NumberReading> exact = new LinkedHashMap<>(numbers);
        exact.values().removeIf(reading -> !reading.limits().isEmpty());
        TotalsRow.check(source, table, exact.values());

        Optional<WktColumn> shapes =
                coordinates.isPresent() ? Optional.empty() : WktColumn.find(source, table, missing);
        Optional<Column> geometry = coordinates
                .map(new Points(source, table, exact, missing)::in)
                .or(() -> shapes.map(WktColumn::geometry));

        List<Column> attributes = new ArrayList<>();
        Map<String, UnaryOperator<String>> asTyped = new HashMap<>();
        Tally spelledMissing = new Tally();
        table.columns().forEach((name, cells) -> {
            NumberReading reading = numbers.get(name);
            boolean isCoordinate = coordinates
                    .filter(pair -> pair.x().equals(name) || pair.y().equals(name))
                    .isPresent();
            if (reading != null && (isCoordinate || !reading.codes())) {
                attributes.add(reading.column(name));
                if (reading.percent()) {
                    source.warn("read column " + Words.quote(name)
                            + " without its per cent signs, so 13% is 13 and not 0.13.");
                } else if (!isCoordinate && !reading.whole() && reading.limits().isEmpty()) {
                    asTyped.put(name, spellings(cells, reading.mark()));
                }
            } else if (holdsBooleans(cells, missing)) {
                attributes.add(booleans(name, cells, missing));
            } else if (shapes.filter(column -> column.name().equals(name)).isEmpty()) {
                attributes.add(texts(name, cells, table.lines(), missing, spelledMissing));
            }
        });
        spelledMissing.report(
                source, "text value", "took %s such as NA or NULL as missing. With --na-values '' they stay text.");

        int rows = table.lines().length;
        SimpleFeatureCollection layer = geometry.isEmpty()
                ? ColumnLayer.table(source.stem(), rows, attributes)
                : ColumnLayer.spatial(
                        source.stem(),
                        rows,
                        attributes,
                        geometry.get(),
                        shapes.map(WktColumn::crs).orElse(null));
        coordinates.ifPresent(pair -> pair.recordIn(layer.getSchema()));
        layer.getSchema().getUserData().put(AS_TYPED_KEY, asTyped);
        return layer;
    }

    private static UnaryOperator<String> spellings(RawColumn cells, DecimalMark mark) {
        return id -> Objects.requireNonNullElse(mark.plain(cells.get(ColumnLayer.rowOf(id))), "");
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

    /** How a feature's table spelled an attribute of decimals. */
    @SuppressWarnings("unchecked")
    public static Optional<String> asTyped(SimpleFeature feature, String attribute) {
        return feature.getFeatureType().getUserData().get(AS_TYPED_KEY) instanceof Map<?, ?> byAttribute
                ? Optional.ofNullable((UnaryOperator<String>) byAttribute.get(attribute))
                        .map(typed -> typed.apply(feature.getID()))
                : Optional.empty();
    }
}
