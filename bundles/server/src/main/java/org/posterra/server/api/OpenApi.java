package org.posterra.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Offering;

/** The API's definition: the fixed part from {@code openapi.json}, with the server's address and its processes. */
final class OpenApi {
    static final String MEDIA_TYPE = "application/vnd.oai.openapi+json;version=3.0";

    private OpenApi() {}

    static JsonObject of(List<Offering> offerings, String base) throws IOException {
        try (InputStream in = Objects.requireNonNull(OpenApi.class.getResourceAsStream("openapi.json"))) {
            JsonObject api = Json.parse(new String(in.readAllBytes(), UTF_8));
            api.object("components")
                    .object("parameters")
                    .object("processID")
                    .object("schema")
                    .put("enum", offerings.stream().map(Offering::id).toList());
            return api.put("servers", List.of(new JsonObject().put("url", base)));
        }
    }
}
