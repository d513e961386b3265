package org.posterra.server.order;

import org.posterra.core.json.JsonObject;

/** An output that the client asked for. */
public record Wanted(String output, String mediaType, boolean byReference) {
    JsonObject toJson() {
        return new JsonObject()
                .put("output", output)
                .put("mediaType", mediaType)
                .put("byReference", byReference);
    }

    static Wanted fromJson(JsonObject json) {
        return new Wanted(json.text("output"), json.text("mediaType"), json.flag("byReference"));
    }
}
