package org.posterra.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/** The {@code parameters}, {@code criteria} and {@code verdict} of a JSON output, laid out for a terminal. */
final class SummaryTable {
    private static final List<String> STATISTICS = List.of("mean", "sd", "q025", "q50", "q975");

    private SummaryTable() {}

    /** Lines followed by an empty one, or nothing if the JSON has none of them. */
    static String of(String json) {
        JsonObject summary = Json.parse(json);
        StringBuilder text = new StringBuilder();
        if (summary.has("parameters") && !summary.objects("parameters").isEmpty()) {
            List<List<String>> rows = new ArrayList<>();
            rows.add(row("parameter", STATISTICS.stream()));
            summary.objects("parameters").stream()
                    .filter(parameter -> !parameter.has("sameAs"))
                    .forEach(parameter -> rows.add(
                            row(parameter.text("name"), STATISTICS.stream().map(name -> number(parameter, name)))));
            text.append(aligned(rows)).append('\n');
        }
        if (summary.has("criteria") && !summary.object("criteria").names().isEmpty()) {
            JsonObject criteria = summary.object("criteria");
            text.append(criteria.names().stream()
                    .map(name -> name + " " + number(criteria, name))
                    .collect(Collectors.joining("   ", "", "\n\n")));
        }
        if (summary.has("verdict")) {
            text.append(summary.text("verdict")).append("\n\n");
        }
        return text.toString();
    }

    private static List<String> row(String label, Stream<String> cells) {
        return Stream.concat(Stream.of(label.replace('\n', ' ')), cells).toList();
    }

    private static String number(JsonObject object, String name) {
        return object.has(name) && !Double.isNaN(object.number(name)) ? Words.number(object.number(name)) : "-";
    }

    /** Labels to the left, numbers to the right. */
    private static String aligned(List<List<String>> rows) {
        int[] widths = IntStream.rangeClosed(0, STATISTICS.size())
                .map(i ->
                        rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                text.append(i == 0 ? row.get(i) + padding : "  " + padding + row.get(i));
            }
            text.append('\n');
        }
        return text.toString();
    }
}
