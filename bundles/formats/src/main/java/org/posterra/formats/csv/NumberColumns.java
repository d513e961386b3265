package org.posterra.formats.csv;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.support.Source;

/**
 * Finds the columns that hold numbers. "1.234" is a thousand times larger under one decimal mark than under the other,
 * so a column of such values takes the mark that the other columns prove, and is refused if they prove none.
 */
final class NumberColumns {
    private final Source source;
    private final RawTable table;
    private final Map<String, Map<DecimalMark, NumberReading>> candidates = new LinkedHashMap<>();
    private final Set<DecimalMark> proven = EnumSet.noneOf(DecimalMark.class);

    private NumberColumns(Source source, RawTable table) {
        this.source = source;
        this.table = table;
    }

    static Map<String, NumberReading> of(Source source, RawTable table, char delimiter, MissingValues missing) {
        NumberColumns columns = new NumberColumns(source, table);
        table.columns().forEach((name, cells) -> columns.tryMarks(name, cells, missing));
        Map<String, NumberReading> numbers = new LinkedHashMap<>();
        columns.candidates.forEach((name, readings) -> numbers.put(name, columns.choose(name, readings, delimiter)));
        return numbers;
    }

    /** The mark that the operator stated, or both. */
    static Set<DecimalMark> allowedMarks(Source source) {
        return source.option(ReadOption.DECIMAL)
                .map(name -> EnumSet.of(DecimalMark.named(name)))
                .orElseGet(() -> EnumSet.allOf(DecimalMark.class));
    }

    private void tryMarks(String name, RawColumn cells, MissingValues missing) {
        Map<DecimalMark, NumberReading> readings = new EnumMap<>(DecimalMark.class);
        for (DecimalMark mark : allowedMarks(source)) {
            Optional<NumberReading> reading = NumberReading.of(cells, mark, missing);
            reading.ifPresent(found -> readings.put(mark, found));
        }
        if (readings.size() == 1) {
            proven.addAll(readings.keySet());
        }
        if (!readings.isEmpty()) {
            candidates.put(name, readings);
        }
    }

    private NumberReading choose(String name, Map<DecimalMark, NumberReading> readings, char delimiter) {
        NumberReading point = readings.get(DecimalMark.POINT);
        NumberReading comma = readings.get(DecimalMark.COMMA);
        if (point == null || comma == null) {
            if (comma != null && proven.size() > 1) {
                source.warn("column " + Words.quote(name) + " was read with a decimal comma, though others have a"
                        + " decimal point. With --decimal point it stays text.");
            }
            return readings.values().iterator().next();
        }
        int row = point.firstDifference(comma);
        if (row < 0) {
            return point;
        }
        String cell = Objects.requireNonNull(table.columns().get(name)).get(row);
        // Where commas separate the columns, a point is a decimal point.
        if (delimiter == ',' && cell.contains(".") && !proven.equals(EnumSet.of(DecimalMark.COMMA))) {
            return point;
        }
        String value = Words.quote(cell) + " in column " + Words.quote(name);
        if (proven.size() != 1) {
            throw source.error(
                    table.lines()[row],
                    value + " can mean " + Words.number(point.values()[row]) + " or "
                            + Words.number(comma.values()[row])
                            + ". Say which with --decimal point or --decimal comma.");
        }
        DecimalMark mark = proven.iterator().next();
        NumberReading chosen = mark == DecimalMark.POINT ? point : comma;
        if (chosen.whole()) {
            source.warn("read " + value + " as " + Words.number(chosen.values()[row])
                    + ", since other columns have a decimal " + mark.name().toLowerCase(Locale.ROOT) + ".");
        }
        return chosen;
    }
}
