package org.posterra.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.posterra.core.Words;

/** What became of one group. While it runs, this gathers its warnings. */
final class GroupOutcome implements Messages {
    private static final String DONE = "done";
    private static final String UNCHANGED = "unchanged";
    private static final String FAILED = "failed";
    private static final int MOST_TOLD = 10;

    private final String value;
    private final String folder;
    private final int rows;
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private Map<String, Object> cells = Map.of();
    private String state = FAILED;
    private String error = "";
    private int status;

    GroupOutcome(String value, String folder, int rows) {
        this.value = value;
        this.folder = folder;
        this.rows = rows;
    }

    @Override
    public void warn(String text) {
        warnings.add(text);
    }

    @Override
    public void progress(float percent, String task) {}

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    GroupOutcome done(GroupRecord made) {
        state = DONE;
        cells = made.cells();
        return this;
    }

    GroupOutcome unchanged(GroupRecord earlier) {
        done(earlier);
        state = UNCHANGED;
        warnings.addAll(earlier.warnings());
        return this;
    }

    GroupOutcome failed(Throwable failure, boolean hasOldOutputs) {
        status = Failures.report(
                failure,
                text -> error = text + (hasOldOutputs ? " Its folder still holds the outputs of an earlier run." : ""));
        return this;
    }

    Map<String, Object> row() {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("group", value);
        row.put("folder", state.equals(FAILED) ? "" : folder);
        row.put("status", state);
        row.put("rows", rows);
        row.put("error", error);
        row.put("warnings", String.join(" | ", warnings));
        row.putAll(cells);
        return row;
    }

    /** Prints what went wrong, each thing once, and returns the exit status: that of wrong input only if nothing else failed. */
    static int tell(List<GroupOutcome> all, Console console) {
        tell(all, one -> one.state.equals(UNCHANGED) ? List.of() : one.warnings, console::warn);
        for (String column : List.of("family", "threshold")) {
            if (all.stream()
                            .filter(one -> one.cells.containsKey(column))
                            .map(one -> one.cells.get(column))
                            .distinct()
                            .count()
                    > 1) {
                console.warn("The groups differ in their " + column + ", which " + Groups.TABLE
                        + " gives. To compare their maps, name one with --" + column + ".");
            }
        }
        tell(all, one -> one.state.equals(FAILED) ? List.of(one.error) : List.of(), console::error);
        console.print(Words.count(all.size(), "group") + ": "
                + Stream.of(DONE, UNCHANGED, FAILED)
                        .map(state -> all.stream()
                                        .filter(one -> one.state.equals(state))
                                        .count() + " " + state)
                        .collect(Collectors.joining(", ")));
        return all.stream()
                .mapToInt(one -> one.status)
                .filter(status -> status != 0)
                .min()
                .orElse(0);
    }

    private static void tell(List<GroupOutcome> all, Function<GroupOutcome, List<String>> texts, Consumer<String> out) {
        Map<String, List<String>> groupsByText = new LinkedHashMap<>();
        all.forEach(one -> texts.apply(one)
                .forEach(text -> groupsByText
                        .computeIfAbsent(text, key -> new ArrayList<>())
                        .add(one.value)));
        groupsByText.entrySet().stream()
                .limit(MOST_TOLD)
                .forEach(entry ->
                        out.accept("group " + Words.quote(entry.getValue().get(0))
                                + (entry.getValue().size() > 1
                                        ? " and " + Words.count(entry.getValue().size() - 1, "other")
                                        : "")
                                + ": " + entry.getKey()));
        if (groupsByText.size() > MOST_TOLD) {
            out.accept(Groups.TABLE + " has " + (groupsByText.size() - MOST_TOLD) + " more.");
        }
    }
}
