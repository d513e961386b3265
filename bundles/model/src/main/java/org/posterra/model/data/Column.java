package org.posterra.model.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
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

    private final IntFunction<@Nullable String> typed;

    private Column(double @Nullable [] numbers, IntFunction<@Nullable String> labels) {
        this(numbers, labels, labels);
    }

    private Column(
            double @Nullable [] numbers, IntFunction<@Nullable String> labels, IntFunction<@Nullable String> typed) {
        this.typed = typed;
        this.numbers = numbers;
        this.labels = labels;
    }

    public static Column of(double... numbers) {
        return new Column(numbers, row -> Double.isNaN(numbers[row]) ? null : label(numbers[row]));
    }

    /** Numbers that were read from text. As categories they keep that text if it tells two apart, as with 1.1 and 1.10. */
    public static Column ofTyped(double[] numbers, IntFunction<String> spellings) {
        Column plain = of(numbers);
        IntFunction<@Nullable String> typed = row -> numbers[row] == Math.rint(numbers[row]) || plain.isMissing(row)
                ? plain.text(row)
                : spellings.apply(row);
        // Most such columns are measurements that nobody reads as text, so the search waits until it is needed.
        AtomicReference<@Nullable IntFunction<@Nullable String>> chosen = new AtomicReference<>();
        IntFunction<@Nullable String> labels = row -> {
            IntFunction<@Nullable String> known = chosen.get();
            if (known == null) {
                known = spelledInTwoWays(numbers, typed) ? typed : plain.labels;
                chosen.set(known);
            }
            return known.apply(row);
        };
        return new Column(numbers, labels, typed);
    }

    private static boolean spelledInTwoWays(double[] numbers, IntFunction<@Nullable String> typed) {
        Map<Double, String> first = new HashMap<>();
        return IntStream.range(0, numbers.length).anyMatch(row -> {
            String text = String.valueOf(typed.apply(row));
            return !first.computeIfAbsent(numbers[row], value -> text).equals(text);
        });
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

    /** The value of an attribute's text, which may end in a per cent sign, or NaN. */
    public static double valueOf(String text) {
        return parse(text.endsWith("%") ? text.substring(0, text.length() - 1).strip() : text);
    }

    /** The value as a code: 1.10 stays 1.10 if its file spelled it so. Null if missing. */
    public @Nullable String asTyped(int row) {
        return typed.apply(row);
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
        return text == null ? Double.NaN : valueOf(text);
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
            return text == null ? MISSING : positions.getOrDefault(asTyped(row), positions.getOrDefault(text, UNKNOWN));
        };
    }

    /** The first {@code rows} values, with some made missing. */
    public Column hiding(int rows, IntPredicate hidden) {
        double[] kept = isText()
                ? null
                : IntStream.range(0, rows)
                        .mapToDouble(row -> hidden.test(row) ? Double.NaN : number(row))
                        .toArray();
        return new Column(
                kept, row -> hidden.test(row) ? null : text(row), row -> hidden.test(row) ? null : asTyped(row));
    }

    Column select(int[] rows) {
        double[] kept =
                isText() ? null : Arrays.stream(rows).mapToDouble(this::number).toArray();
        return new Column(kept, row -> text(rows[row]), row -> asTyped(rows[row]));
    }
}
