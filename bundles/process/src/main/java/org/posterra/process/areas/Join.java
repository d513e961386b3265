package org.posterra.process.areas;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.layers.Layer;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;

/** Finds the area of each row. A row with no area is refused, since leaving it out would go unnoticed on a map. */
final class Join {
    private Join() {}

    /** The areas' keys, each of which must be there, and there once. */
    static List<String> names(Table areas, String key) {
        if (areas.resolve(key).isEmpty()) {
            throw new InputException("The --areas layer has no attribute " + Words.quote(key)
                    + " to join on. Name its key with --area-key.");
        }
        Column keys = areas.column(key);
        Set<String> seen = new HashSet<>();
        areas.refuse(
                keys::isMissing,
                row -> "The key " + Words.quote(key) + " of the --areas is missing",
                "give every area a key.");
        areas.refuse(
                row -> !seen.add(String.valueOf(keys.text(row))),
                row -> "The key " + Words.quote(key) + " of the --areas repeats "
                        + Words.quote(String.valueOf(keys.text(row))),
                "dissolve the parts of an area into one feature, or choose a key that is unique.");
        return IntStream.range(0, areas.rows())
                .mapToObj(row -> String.valueOf(keys.text(row)))
                .toList();
    }

    /** Rows with one key are one area, whose shape is that of the first. So they must all have that shape. */
    static int[] byOwnKey(Layer layer, String key) {
        Table data = layer.attributes();
        Column keys = data.column(key);
        int[] area = byNames(data, key, keys.levels(data.rows()));
        if (layer.isPolygons()) {
            Map<Integer, Integer> first = new HashMap<>();
            data.refuse(
                    row -> !layer.sameShape(first.computeIfAbsent(area[row], unseen -> row), row),
                    row -> "The key " + Words.quote(key) + " repeats " + Words.quote(String.valueOf(keys.text(row)))
                            + " with a different shape",
                    "an area must be one feature. Dissolve its parts into one, counting its values once, or choose a key that is unique.");
        }
        return area;
    }

    static int[] byKey(Table data, String key, Table areas, String areaKey, Consumer<String> warn) {
        List<String> names = names(areas, areaKey);
        int[] area = byNames(data, key, names);
        Column keys = data.column(key);
        refuseLostDigits(data, key, names);
        int[] repaired = IntStream.range(0, area.length)
                .filter(row -> !names.get(area[row]).equals(keys.asTyped(row)))
                .toArray();
        if (repaired.length > 0) {
            warn.accept("The key " + Words.quote(key) + " matches its area only without leading zeros in "
                    + data.features(repaired) + ": " + Words.quote(String.valueOf(keys.asTyped(repaired[0])))
                    + " is joined to " + Words.quote(names.get(area[repaired[0]])) + ".");
        }
        return area;
    }

    /** A file that stores 1.10 as a number has lost its last zero, so its 1.1 may be either of two areas. */
    private static void refuseLostDigits(Table data, String key, List<String> names) {
        Column keys = data.column(key);
        Map<Double, List<String>> byValue =
                names.stream().filter(name -> Column.parse(name) % 1 > 0).collect(Collectors.groupingBy(Column::parse));
        IntFunction<List<String>> alike = row -> byValue.getOrDefault(keys.number(row), List.of());
        data.refuse(
                row -> !keys.isText() && alike.apply(row).size() > 1,
                row -> "The key " + Words.quote(key) + " is a number that could be any of the areas "
                        + Words.list(alike.apply(row)),
                "store the codes as text, with their last zeros.");
    }

    private static int[] byNames(Table data, String key, List<String> names) {
        Column keys = data.column(key);
        int[] area =
                IntStream.range(0, data.rows()).map(Areas.join(keys, names)).toArray();
        data.refuse(
                row -> area[row] < 0,
                row -> "The key " + Words.quote(key)
                        + (keys.isMissing(row)
                                ? " is missing"
                                : " is " + Words.quote(String.valueOf(keys.asTyped(row))) + ", which has no polygon,"),
                "correct the keys, add the polygons, or remove those rows. The areas' keys look like: "
                        + Words.list(names.subList(0, Math.min(5, names.size()))) + ".");
        return area;
    }

    static int[] byLocation(Table data, ShapeLocator areas) {
        Sites sites = data.sites();
        int[] area = IntStream.range(0, data.rows())
                .map(row -> areas.locate(sites.x()[row], sites.y()[row]))
                .toArray();
        data.refuse(
                row -> area[row] < 0,
                row -> "The location is in none of the --areas",
                "check both layers' CRS, join by --key, or remove those rows.");
        return area;
    }
}
