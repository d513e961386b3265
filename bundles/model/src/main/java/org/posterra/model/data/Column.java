package org.posterra.model.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One attribute: numbers with NaN for missing, or text with null for missing. */
public final class Column {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    /** What {@link #codes} gives for a missing value. */
    public static final int MISSING = -1;
    /** What {@link #codes} gives for a value that is not among the levels. */
    public static final int UNKNOWN = -2;

    private final double @Nullable [] numbers;
    private final IntFunction<@Nullable String> labels;

    private Column(double @Nullable [] numbers, IntFunction<@Nullable String> labels) {
        this.numbers = numbers;
        this.labels = labels;
    }

    public static Column of(double... numbers) {
        return new Column(numbers, row -> Double.isNaN(numbers[row]) ? null : label(numbers[row]));
    }

    /** Text is trimmed, and blank text is missing. */
    public static Column ofText(IntFunction<@Nullable String> texts) {
        return new Column(null, row -> {
            String text = texts.apply(row);
            return text == null || text.isBlank() ? null : text.strip();
        });
    }

    /** How a number is spelled as a category, so that the code 2 is "2" whatever type a file stored it in. */
    public static String label(double number) {
        return number == Math.rint(number) && Math.abs(number) < 1e18
                ? Long.toString((long) number)
                : Double.toString(number);
    }

    /** The value of plain decimal text, or NaN. */
    public static double parse(String text) {
        return DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    }

    public boolean isText() {
        return numbers == null;
    }

    public boolean isMissing(int row) {
        return numbers == null ? labels.apply(row) == null : Double.isNaN(numbers[row]);
    }

    /** The value as a category; null if missing. */
    public @Nullable String text(int row) {
        return labels.apply(row);
    }

    /** The value as a number; NaN if missing, or if it is text that is not a number. */
    public double number(int row) {
        if (numbers != null) {
            return numbers[row];
        }
        String text = labels.apply(row);
        return text == null ? Double.NaN : parse(text);
    }

    /** The distinct categories among the first {@code rows}: numbers by value, then other text by its characters. */
    public List<String> levels(int rows) {
        return IntStream.range(0, rows)
                .mapToObj(labels)
                .filter(Objects::nonNull)
                .distinct()
                .sorted(Comparator.comparingDouble(Column::parse).thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    /** Each row's position in a list of levels, or {@link #MISSING} or {@link #UNKNOWN}. */
    public IntUnaryOperator codes(List<String> levels) {
        Map<String, Integer> positions = new HashMap<>();
        levels.forEach(level -> positions.put(level, positions.size()));
        return row -> {
            String text = text(row);
            return text == null ? MISSING : positions.getOrDefault(text, UNKNOWN);
        };
    }

    /** The first {@code rows} values, with some made missing. */
    public Column hiding(int rows, IntPredicate hidden) {
        return isText()
                ? new Column(null, row -> hidden.test(row) ? null : labels.apply(row))
                : of(IntStream.range(0, rows)
                        .mapToDouble(row -> hidden.test(row) ? Double.NaN : number(row))
                        .toArray());
    }

    Column select(int[] rows) {
        return isText()
                ? new Column(null, row -> labels.apply(rows[row]))
                : of(Arrays.stream(rows).mapToDouble(this::number).toArray());
    }
}
