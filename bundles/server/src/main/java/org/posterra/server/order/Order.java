package org.posterra.server.order;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.posterra.core.json.JsonObject;

/**
 * A request to run a process. The job store keeps it in this form.
 *
 * @param warnings about the request itself
 */
public record Order(
        String process,
        String title,
        String version,
        List<Given> inputs,
        List<Wanted> outputs,
        Set<Wish> wishes,
        List<String> warnings) {
    /** How the client wants to be answered. */
    public enum Wish {
        /** The outputs themselves, with no document around them. */
        RAW,
        /** An answer at once, and a place to ask for the result. */
        ASYNCHRONOUS,
        /** No news until the job ends. */
        QUIET,
        /** The inputs repeated beside the outputs. */
        LINEAGE,
        /** It named no outputs, so it does not miss those that the process did not make. */
        WHATEVER_IS_MADE,
        /** The page's picture of the outputs. */
        PREVIEW
    }

    public boolean wishes(Wish wish) {
        return wishes.contains(wish);
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("process", process)
                .put("title", title)
                .put("version", version)
                .put("inputs", inputs.stream().map(Given::toJson).toList())
                .put("outputs", outputs.stream().map(Wanted::toJson).toList())
                .put("wishes", wishes.stream().sorted().map(Wish::name).toList())
                .put("warnings", warnings);
    }

    public static Order fromJson(JsonObject json) {
        return new Order(
                json.text("process"),
                json.text("title"),
                json.text("version"),
                json.objects("inputs").stream().map(Given::fromJson).toList(),
                json.objects("outputs").stream().map(Wanted::fromJson).toList(),
                json.texts("wishes").stream().map(Wish::valueOf).collect(Collectors.toSet()),
                json.has("warnings") ? json.texts("warnings") : List.of());
    }
}
