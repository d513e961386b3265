package org.posterra.server.run;

import org.posterra.core.json.JsonObject;

/**
 * An output that was made.
 *
 * @param file its name among the job's outputs
 * @param style the name of its SLD, or ""
 */
public record Product(
        String name, String description, String mediaType, boolean byReference, String file, String style) {
    /** The folder of a job that holds its output files. */
    public static final String OUTPUTS = "out";

    JsonObject toJson() {
        return new JsonObject()
                .put("name", name)
                .put("description", description)
                .put("mediaType", mediaType)
                .put("byReference", byReference)
                .put("file", file)
                .put("style", style);
    }

    static Product fromJson(JsonObject json) {
        return new Product(
                json.text("name"),
                json.text("description"),
                json.text("mediaType"),
                json.flag("byReference"),
                json.text("file"),
                json.text("style"));
    }
}
