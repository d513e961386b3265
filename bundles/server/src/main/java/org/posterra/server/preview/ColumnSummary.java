package org.posterra.server.preview;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.ColourScale;

/** What one attribute holds, in all of a layer's rows: enough to tell which questions it suits, and its histogram. */
final class ColumnSummary {
    private static final int MOST_CATEGORIES = 12;
    private static final int BINS = 20;

    private ColumnSummary() {}

    /** The values are those of {@link FeaturePicture#value}. */
    static JsonObject of(String name, List<Object> values) {
        double[] numbers = values.stream()
                .filter(value -> value instanceof Double number && Double.isFinite(number))
                .mapToDouble(Double.class::cast)
                .sorted()
                .toArray();
        List<String> texts = values.stream()
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .toList();
        boolean numeric = texts.isEmpty() && numbers.length > 0;
        JsonObject json = new JsonObject()
                .put("name", name)
                .put("numeric", numeric)
                .put("missing", values.size() - numbers.length - texts.size());
        if (!numeric) {
            return json.put("binned", false).put("bars", commonest(texts));
        }
        double[] few = Arrays.stream(numbers).distinct().limit(3).toArray();
        boolean binned = few.length > 2;
        return json.put("whole", Arrays.stream(numbers).allMatch(number -> number == Math.rint(number)))
                .put("least", numbers[0])
                .put("most", numbers[numbers.length - 1])
                .put("binned", binned)
                .put(
                        "bars",
                        binned
                                ? bins(numbers)
                                : Arrays.stream(few)
                                        .mapToObj(level -> bar(
                                                ColourScale.label(level),
                                                Arrays.stream(numbers)
                                                        .filter(number -> number == level)
                                                        .count()))
                                        .toList());
    }

    private static List<JsonObject> commonest(List<String> texts) {
        return texts.stream()
                .collect(Collectors.groupingBy(text -> text, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(MOST_CATEGORIES)
                .map(entry -> bar(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static List<JsonObject> bins(double[] sorted) {
        double[] breaks = ColourScale.roundBreaks(sorted[0], sorted[sorted.length - 1], BINS);
        long[] counts = new long[breaks.length - 1];
        int bin = 0;
        for (double number : sorted) {
            while (bin < counts.length - 1 && number >= breaks[bin + 1]) {
                bin++;
            }
            counts[bin]++;
        }
        return IntStream.range(0, counts.length)
                .mapToObj(
                        k -> bar(ColourScale.label(breaks[k]), counts[k]).put("upTo", ColourScale.label(breaks[k + 1])))
                .toList();
    }

    private static JsonObject bar(String label, long count) {
        return new JsonObject().put("label", label).put("count", count);
    }
}
