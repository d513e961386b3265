package org.posterra.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.posterra.core.Words;
import org.posterra.model.data.Table;

/** Counts the rows that have no prediction, and those predicted with a caveat, by reason. */
public final class Tally {
    private final Map<String, Entry> missing = new TreeMap<>();
    private final Map<String, Entry> caveats = new TreeMap<>();

    private static final class Entry {
        final String firstId;
        long count;

        Entry(String firstId) {
            this.firstId = firstId;
        }
    }

    void addMissing(String reason, Table table, int row) {
        missing.computeIfAbsent(reason, key -> new Entry(table.id(row))).count++;
    }

    void addCaveat(String reason, Table table, int row) {
        caveats.computeIfAbsent(reason, key -> new Entry(table.id(row))).count++;
    }

    void addAll(Tally later) {
        merge(later.missing, missing);
        merge(later.caveats, caveats);
    }

    private static void merge(Map<String, Entry> from, Map<String, Entry> into) {
        from.forEach(
                (reason, entry) -> into.computeIfAbsent(reason, key -> new Entry(entry.firstId)).count += entry.count);
    }

    /** How many rows have no prediction, by reason. */
    public Map<String, Long> missing() {
        return counts(missing);
    }

    /** How many rows have a caveat, by reason. */
    public Map<String, Long> caveats() {
        return counts(caveats);
    }

    private static Map<String, Long> counts(Map<String, Entry> entries) {
        Map<String, Long> counts = new TreeMap<>();
        entries.forEach((reason, entry) -> counts.put(reason, entry.count));
        return counts;
    }

    /** How many rows were predicted outside the study area. */
    public long remote() {
        return caveats().getOrDefault(StudyArea.REMOTE, 0L);
    }

    public long totalMissing() {
        return missing.values().stream().mapToLong(entry -> entry.count).sum();
    }

    /** A sentence for each reason, naming the first feature. */
    public List<String> featureWarnings() {
        List<String> warnings = new ArrayList<>();
        missing.forEach((reason, entry) -> warnings.add(sentence("No prediction for ", reason, entry)));
        caveats.forEach((reason, entry) -> warnings.add(sentence("Take care with ", reason, entry)));
        return warnings;
    }

    private static String sentence(String start, String reason, Entry entry) {
        return start + Words.count(entry.count, "feature") + " (" + Words.features(entry.firstId, entry.count) + "): "
                + reason + ".";
    }
}
