package org.posterra.process.areas;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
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

    static int[] byKey(Table data, String key, List<String> names) {
        Column keys = data.column(key);
        int[] area =
                IntStream.range(0, data.rows()).map(Areas.join(keys, names)).toArray();
        data.refuse(
                row -> area[row] < 0,
                row -> "The key " + Words.quote(key)
                        + (keys.isMissing(row)
                                ? " is missing"
                                : " is " + Words.quote(String.valueOf(keys.text(row))) + ", which has no polygon,"),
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
