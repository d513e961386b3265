package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/**
 * What a finished group leaves in its folder, in the same move as its outputs.
 *
 * @param digest of all that they were made from
 * @param sizes of the outputs, by name, which tell if one is lost or another run has replaced it
 * @param summary the family, threshold, criteria and parameters, for the table of all groups
 */
record GroupRecord(String digest, JsonObject sizes, List<String> warnings, JsonObject summary) {
    static final String FILE = ".posterra-group.json";

    private static final List<String> TEXTS = List.of("formula", "family", "verdict");
    private static final List<String> STATISTICS = List.of("mean", "sd", "q025", "q975");

    static GroupRecord of(String digest, Delivery.Staged staged, OutputFolder folder, List<String> warnings)
            throws IOException {
        JsonObject sizes = new JsonObject();
        for (String name : staged.written()) {
            sizes.put(name, size(folder.staging().resolve(name)));
        }
        JsonObject all = new JsonObject();
        staged.summaries().forEach(text -> all.putAll(Json.parse(text)));
        Set<String> kept = Set.of("formula", "family", "verdict", "threshold", "criteria", "parameters");
        return new GroupRecord(
                digest,
                sizes,
                warnings,
                all.without(all.names().stream()
                        .filter(name -> !kept.contains(name))
                        .toList()));
    }

    /** A folder counts by its number of files. It is -1 if there is nothing. */
    private static long size(Path path) {
        String[] inside = path.toFile().list();
        return inside != null
                ? inside.length
                : Files.exists(path) ? path.toFile().length() : -1;
    }

    /** Empty unless the folder has a sound record of this digest, and every file as it was. */
    static Optional<GroupRecord> find(Path folder, String digest) {
        try {
            JsonObject json = Json.parse(Files.readString(folder.resolve(FILE)));
            return Optional.of(new GroupRecord(
                            json.text("digest"), json.object("sizes"), json.texts("warnings"), json.object("summary")))
                    .filter(found -> found.digest.equals(digest)
                            && found.sizes.names().stream()
                                    .allMatch(name -> size(folder.resolve(name)) == found.sizes.number(name)));
        } catch (IOException | InputException | InvalidPathException absentOrDamaged) {
            return Optional.empty();
        }
    }

    void stage(OutputFolder folder) throws IOException {
        Files.writeString(
                folder.stage(FILE),
                Json.write(new JsonObject()
                        .put("digest", digest)
                        .put("sizes", sizes)
                        .put("warnings", warnings)
                        .put("summary", summary)));
    }

    /** By column. */
    Map<String, Object> cells() {
        Map<String, Object> cells = new LinkedHashMap<>();
        TEXTS.stream().filter(summary::has).forEach(name -> cells.put(name, summary.text(name)));
        if (summary.has("threshold")) {
            cells.put("threshold", summary.number("threshold"));
        }
        summary.find("criteria")
                .ifPresent(criteria -> criteria.names().stream()
                        .filter(name -> Double.isFinite(criteria.number(name)))
                        .forEach(name -> cells.put(name, criteria.number(name))));
        for (JsonObject parameter : summary.has("parameters") ? summary.objects("parameters") : List.<JsonObject>of()) {
            STATISTICS.stream()
                    .filter(name ->
                            parameter.has(name) && !parameter.has("sameAs") && Double.isFinite(parameter.number(name)))
                    .forEach(name -> cells.put(parameter.text("name") + "_" + name, parameter.number(name)));
        }
        return cells;
    }
}
