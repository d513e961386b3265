package org.posterra.server.run;

import java.util.List;
import org.posterra.core.json.JsonObject;

/**
 * What came of a job.
 *
 * @param status the HTTP status that fits: 200, 400 for the input's fault, 413 for a limit, 500 for the server's
 */
public record Outcome(int status, String message, List<Product> products, List<String> warnings) {
    public static final int SUCCEEDED = 200;

    public static Outcome failure(int status, String message) {
        return new Outcome(status, message, List.of(), List.of());
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("status", status)
                .put("message", message)
                .put("products", products.stream().map(Product::toJson).toList())
                .put("warnings", warnings);
    }

    public static Outcome fromJson(JsonObject json) {
        return new Outcome(
                json.integer("status"),
                json.text("message"),
                json.objects("products").stream().map(Product::fromJson).toList(),
                json.texts("warnings"));
    }
}
