package org.posterra.server.api;

import java.io.IOException;
import org.posterra.core.json.JsonObject;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.Exchange;
import org.posterra.server.job.Jobs;

/** For a monitor, which needs no token. A full disk is no reason to restart a server that still gives out results. */
public record Health(Jobs jobs) implements Endpoint {
    @Override
    public boolean owns(Exchange exchange) {
        return exchange.path().equals("health");
    }

    @Override
    public boolean isPublic() {
        return true;
    }

    @Override
    public void handle(Exchange exchange) throws IOException {
        exchange.require("GET");
        exchange.answer(200, new JsonObject().put("status", jobs.lackOfRoom().isEmpty() ? "ok" : "disk-full"));
    }
}
