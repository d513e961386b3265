package org.posterra.server.order;

import org.posterra.core.json.JsonObject;

/**
 * One value of an input.
 *
 * @param text a literal's value; a box as four numbers and any CRS, in the axis order of that CRS's spelling; or the
 *     name of a file among the job's inputs
 * @param href where that file is still to be fetched from, or ""
 * @param body the file to send there by POST, or ""
 * @param title what the client calls the file, or ""
 */
public record Given(String input, String text, String href, String body, String title) {
    /** A value that came with the request. */
    Given(String input, String text) {
        this(input, text, "", "", "");
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("input", input)
                .put("text", text)
                .put("href", href)
                .put("body", body)
                .put("title", title);
    }

    static Given fromJson(JsonObject json) {
        return new Given(
                json.text("input"),
                json.text("text"),
                json.text("href"),
                json.text("body"),
                json.has("title") ? json.text("title") : "");
    }
}
