package org.posterra.model.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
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
    /** Each row's area by its key, or {@link Column#MISSING} or {@link Column#UNKNOWN}. The code 7 also matches "007". */
    public static IntUnaryOperator join(Column keys, List<String> names) {
        IntUnaryOperator exact = keys.codes(names);
        Map<Double, Integer> byValue = new HashMap<>();
        for (int area = 0; area < names.size(); area++) {
            double value = Column.parse(names.get(area));
            if (Math.abs(value) < 1e15) {
                byValue.merge(value, area, (first, second) -> Column.UNKNOWN);
            }
        }
        return row -> {
            int area = exact.applyAsInt(row);
            return area == Column.UNKNOWN ? byValue.getOrDefault(keys.number(row), Column.UNKNOWN) : area;
        };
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
