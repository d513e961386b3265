package org.posterra.process.areas;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.space.Graph;

/** Neighbours from a GAL file, as GeoDa and spdep write it: a header line, then each area's id and count, and its neighbours' ids. */
final class GalFile {
    private final List<String> header;
    private final Map<String, List<String>> neighbours = new LinkedHashMap<>();

    GalFile(String text) {
        List<String> lines = text.replace("\ufeff", "").strip().lines().toList();
        header = words(lines.isEmpty() ? "" : lines.get(0)).toList();
        double declared = header.isEmpty() ? Double.NaN : Column.parse(header.get(header.size() > 1 ? 1 : 0));
        Iterator<String> words = lines.stream().skip(1).flatMap(GalFile::words).iterator();
        while (words.hasNext()) {
            String id = words.next();
            double count = words.hasNext() ? Column.parse(words.next()) : Double.NaN;
            List<String> own = new ArrayList<>();
            while (own.size() < count && words.hasNext()) {
                own.add(words.next());
            }
            if (own.size() != count || neighbours.put(id, own) != null) {
                throw fault("the entry for " + Words.quote(id)
                        + " is repeated, or does not have its count followed by so many ids");
            }
        }
        if (declared != neighbours.size()) {
            throw fault("its first line should give the number of areas, and " + neighbours.size() + " follow");
        }
    }

    private static Stream<String> words(String line) {
        return Pattern.compile("\"([^\"]*+)\"|\\S++")
                .matcher(line)
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1));
    }

    private static InputException fault(String problem) {
        return new InputException("The --graph is not a usable GAL file: " + problem + ".");
    }

    /** The ids are those of the attribute that the header names, else the areas' keys, else their positions from 1 or 0. */
    Graph graph(Table areas, Optional<String> key, Consumer<String> warn) {
        Optional<String> attribute =
                header.stream().skip(3).findFirst().flatMap(areas::resolve).or(() -> key);
        int first = neighbours.containsKey("0") ? 0 : 1;
        List<String> names = IntStream.range(0, areas.rows())
                .mapToObj(row -> attribute
                        .map(name -> String.valueOf(areas.column(name).text(row)))
                        .orElse(Integer.toString(first + row)))
                .toList();
        if (names.size() != neighbours.size() || Set.copyOf(names).size() != names.size()) {
            throw fault("it has " + neighbours.size() + " areas, and the layer has "
                    + Set.copyOf(names).size() + " different ones");
        }
        if (attribute.isEmpty()) {
            warn.accept("The --graph names no attribute of the layer, so its ids are taken as row numbers from " + first
                    + ".");
        }
        List<String> ids = List.copyOf(neighbours.keySet());
        IntUnaryOperator join = Areas.join(Column.ofText(ids::get), names);
        Map<String, Integer> areaOf = new HashMap<>();
        IntStream.range(0, ids.size()).forEach(k -> areaOf.put(ids.get(k), join.applyAsInt(k)));
        ToIntFunction<String> area = id -> {
            int found = areaOf.getOrDefault(id, -1);
            if (found < 0) {
                throw fault("the id " + Words.quote(id) + " is not "
                        + attribute
                                .map(name -> "a value of " + Words.quote(name))
                                .orElse("a row number") + " with an entry of its own");
            }
            return found;
        };
        SparsePattern.Builder links = new SparsePattern.Builder(names.size());
        Set<List<Integer>> directed = new HashSet<>();
        neighbours.forEach((id, own) -> {
            int from = area.applyAsInt(id);
            own.stream().mapToInt(area).forEach(to -> directed.add(List.of(from, to)));
        });
        directed.forEach(link -> links.add(link.get(0), link.get(1)));
        long oneWay = directed.stream()
                .filter(link -> !directed.contains(List.of(link.get(1), link.get(0))))
                .count();
        if (oneWay > 0) {
            warn.accept("The --graph lists " + Words.count(oneWay, "link")
                    + " in one direction only; each is used in both.");
        }
        return new Graph(links.build());
    }
}
