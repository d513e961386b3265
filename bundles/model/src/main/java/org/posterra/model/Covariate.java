package org.posterra.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;

/**
 * What prediction needs to know of an attribute on the right of a formula.
 *
 * @param reference the value it is held at when none is given: its most common category, or else its median
 * @param least the smallest value seen in fitting; NaN for categories
 */
public record Covariate(String name, String reference, double least, double greatest) {
    @Internal
    public static Covariate of(String name, Table used, boolean categorical) {
        Column column = used.column(name);
        if (categorical) {
            List<String> levels = column.levels(used.rows());
            int[] counts = new int[levels.size()];
            IntStream.range(0, used.rows()).map(column.codes(levels)).forEach(code -> counts[code]++);
            int commonest = IntStream.range(0, counts.length).reduce(0, (a, b) -> counts[b] > counts[a] ? b : a);
            return new Covariate(name, levels.get(commonest), Double.NaN, Double.NaN);
        }
        double[] sorted = used.numbers(name);
        Arrays.sort(sorted);
        return new Covariate(name, Column.label(sorted[(sorted.length - 1) / 2]), sorted[0], sorted[sorted.length - 1]);
    }

    public boolean isCategorical() {
        return Double.isNaN(least);
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("name", name)
                .put("reference", reference)
                .put("least", least)
                .put("greatest", greatest);
    }

    static Covariate fromJson(JsonObject json) {
        return new Covariate(json.text("name"), json.text("reference"), json.number("least"), json.number("greatest"));
    }
}
