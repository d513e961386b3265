package org.posterra.model.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.core.json.JsonObject;
import org.posterra.space.Graph;
import org.posterra.space.ShapeLocator;

/**
 * The areas that rows belong to.
 *
 * @param key the attribute that joins rows to areas, if they are joined by one
 * @param names each area's key, or else its feature id
 * @param shapes in the working frame
 */
public record Areas(Optional<String> key, List<String> names, ShapeLocator shapes, Graph graph) {
    private static final Pattern PADDED = Pattern.compile("0{0,20}([0-9]{1,40})(?:\\.0*|(\\.[0-9]+))?");

    /**
     * Each row's area by its key as typed, or {@link Column#MISSING} or {@link Column#UNKNOWN}. The code 7 also matches
     * "007", unless another area is "07".
     */
    public static IntUnaryOperator join(Column keys, List<String> names) {
        Map<String, Integer> exact = new HashMap<>();
        Map<String, Integer> unpadded = new HashMap<>();
        for (int area = 0; area < names.size(); area++) {
            exact.put(names.get(area), area);
            unpadded.merge(withoutZeros(names.get(area)), area, (first, second) -> Column.UNKNOWN);
        }
        return row -> {
            String key = keys.asTyped(row);
            if (key == null) {
                return Column.MISSING;
            }
            Integer area = exact.get(key);
            return area != null ? area : unpadded.getOrDefault(withoutZeros(key), Column.UNKNOWN);
        };
    }

    /** A code less what a spreadsheet drops or adds: the leading zeros of a number, and the .0 of a whole one. */
    private static String withoutZeros(String code) {
        Matcher number = PADDED.matcher(code);
        return number.matches() ? number.group(1) + Objects.toString(number.group(2), "") : code;
    }

    /** The names of the areas that have no neighbour. */
    public List<String> islands() {
        return Arrays.stream(graph.islands()).mapToObj(names::get).toList();
    }

    public JsonObject describe() {
        return new JsonObject()
                .put("areas", graph.size())
                .put("links", graph.links())
                .put("components", graph.groups().size() + islands().size())
                .put("islands", islands());
    }
}
