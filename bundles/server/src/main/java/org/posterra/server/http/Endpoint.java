package org.posterra.server.http;

import java.io.IOException;
import java.util.Map;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Refusal;

/** One protocol's part of the server. */
public interface Endpoint {
    /** Whether the request's path is one of its own. */
    boolean owns(Exchange exchange);

    /** Whether it tells nothing of any job or user, and so needs no token. */
    default boolean isPublic() {
        return false;
    }

    void handle(Exchange exchange) throws IOException, InterruptedException;

    /** Says no in the protocol's own way; by default, as RFC 7807 has it. */
    default void refuse(Exchange exchange, Refusal refusal) throws IOException {
        String kind = refusal.status() != 404
                ? ""
                : Map.of("Identifier", "no-such-process", "jobId", "no-such-job", "results", "result-not-ready")
                        .getOrDefault(refusal.locator(), "");
        exchange.answer(
                refusal.status(),
                new JsonObject()
                        .put(
                                "type",
                                kind.isEmpty()
                                        ? refusal.code()
                                        : "http://www.opengis.net/def/exceptions/ogcapi-processes-1/1.0/" + kind)
                        .put("title", kind.isEmpty() ? refusal.code() : kind)
                        .put("status", refusal.status())
                        .put("detail", refusal.text()));
    }
}
