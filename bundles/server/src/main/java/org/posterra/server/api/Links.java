package org.posterra.server.api;

import org.posterra.core.json.JsonObject;
import org.posterra.server.http.Exchange;

/** The links between the API's documents. */
final class Links {
    /** What the names of the OGC's own relations start with. */
    static final String OGC = "http://www.opengis.net/def/rel/ogc/1.0/";

    private Links() {}

    static JsonObject to(String href, String relation, String mediaType) {
        return new JsonObject().put("href", href).put("rel", relation).put("type", mediaType);
    }

    static JsonObject to(String href, String relation) {
        return to(href, relation, Exchange.JSON);
    }
}
