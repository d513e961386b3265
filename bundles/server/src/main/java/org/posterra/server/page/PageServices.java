package org.posterra.server.page;

import java.io.IOException;
import java.util.Set;
import org.posterra.core.json.JsonObject;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.Exchange;
import org.posterra.server.http.Intake;
import org.posterra.server.job.Job;
import org.posterra.server.job.Jobs;

/** What the page needs besides the API: the operator's settings, a place for a dropped file, and a zip of results. */
public record PageServices(BaseMap baseMap, Jobs jobs, Intake intake) implements Endpoint {
    private static final String SETTINGS = "page/settings";
    private static final String FILES = "page/files";
    private static final String ZIP = "page/zip";

    @Override
    public boolean owns(Exchange exchange) {
        return Set.of(SETTINGS, FILES, ZIP).contains(exchange.path());
    }

    @Override
    public void handle(Exchange exchange) throws IOException, InterruptedException {
        exchange.require(exchange.path().equals(SETTINGS) ? "GET" : "POST");
        switch (exchange.path()) {
            case FILES -> keep(exchange);
            case ZIP ->
                intake.read(exchange, body -> Archive.read(body, exchange.resultUrls(), jobs))
                        .write(exchange.answer(200, "application/zip"));
            // A tile URL may hold a key, so it is not among the page's public files.
            default ->
                exchange.answer(
                        200,
                        new JsonObject()
                                .put("baseMap", baseMap.url())
                                .put("baseMapCredit", baseMap.credit())
                                .put("mostBytes", jobs.limits().bytes()));
        }
    }

    private void keep(Exchange exchange) throws IOException {
        Job job = jobs.keep(exchange.body());
        if (job.state() != Job.State.SUCCESSFUL) {
            throw job.refusal();
        }
        String file = job.outcome().products().get(0).file();
        exchange.answer(201, new JsonObject().put("jobID", job.id()).put("href", exchange.resultUrl(job.id(), file)));
    }
}
