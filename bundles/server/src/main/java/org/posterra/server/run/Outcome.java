package org.posterra.server.run;

import java.nio.file.Path;
import java.util.List;
import org.posterra.core.json.JsonObject;
import org.posterra.server.io.Disk;

/**
 * What came of a job.
 *
 * @param status the HTTP status that fits: 200, 400 for the input's fault, 413 or 504 for a limit of size or
 *     time, 507 for a full disk, 500 for the server's fault
 */
public record Outcome(int status, String message, List<Product> products, List<String> warnings) {
    public static final int SUCCEEDED = 200;

    public static Outcome failure(int status, String message) {
        return new Outcome(status, message, List.of(), List.of());
    }

    public static Outcome diskFull() {
        return failure(Disk.STATUS, Disk.FULL);
    }

    /** For a failure that is not the input's, of a job that wrote to a folder. */
    public static Outcome fault(Throwable failure, Path folder) {
        return Disk.explains(failure, folder)
                ? diskFull()
                : failure(500, "An unexpected fault stopped the job. The server's log has the details.");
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
