package org.posterra.server.api;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Exchange;
import org.posterra.server.job.Job;
import org.posterra.server.job.JobQuery;
import org.posterra.server.job.Jobs;
import org.posterra.server.run.Product;

/** The status of jobs. */
final class JobJson {
    static final String SLD = "application/vnd.ogc.sld+xml";

    private JobJson() {}

    static JsonObject status(Job job, Exchange exchange) {
        String address = exchange.base() + "/jobs/" + job.id();
        List<JsonObject> links = new ArrayList<>(List.of(Links.to(address, "self")));
        if (job.state() == Job.State.SUCCESSFUL) {
            links.add(Links.to(address + "/results", Links.OGC + "results"));
        }
        for (Product product : job.outcome().products()) {
            links.add(Links.to(exchange.resultUrl(job.id(), product.file()), "enclosure", product.mediaType())
                    .put("title", product.name()));
            if (!product.style().isEmpty()) {
                links.add(Links.to(exchange.resultUrl(job.id(), product.style()), "stylesheet", SLD)
                        .put("title", product.name()));
            }
        }
        JsonObject json = new JsonObject()
                .put("type", "process")
                .put("processID", job.process())
                .put("jobID", job.id())
                .put("status", job.state().label())
                .put("message", job.outcome().message())
                .put("progress", job.percent())
                .put("created", time(job.created()));
        job.started().ifPresent(started -> json.put("started", time(started)));
        job.finished().ifPresent(finished -> json.put("finished", time(finished)));
        return json.put("warnings", job.outcome().warnings()).put("links", links);
    }

    static JsonObject list(Jobs jobs, Exchange exchange) throws IOException {
        Paging paging = Paging.of(exchange);
        List<String> states =
                Arrays.stream(Job.State.values()).map(Job.State::label).toList();
        if (!states.containsAll(exchange.parameters("status"))) {
            throw Refusal.invalid("status", "status takes any of: " + Words.list(states) + ".");
        }
        String[] period = String.join(",", exchange.parameters("datetime")).split("/", 2);
        JobQuery query = new JobQuery(
                exchange.parameters("processID"),
                exchange.parameters("status"),
                instant(period[0], Instant.EPOCH),
                instant(period[period.length - 1], Instant.ofEpochMilli(Long.MAX_VALUE)),
                Paging.number(exchange, "minDuration", 0, 0),
                Paging.number(exchange, "maxDuration", 0, Integer.MAX_VALUE),
                paging.offset(),
                paging.limit() + 1);
        boolean ofProcesses = exchange.parameters("type").isEmpty()
                || exchange.parameters("type").contains("process");
        return paging.document(
                "jobs",
                ofProcesses
                        ? jobs.list(query).stream()
                                .map(job -> status(job, exchange))
                                .toList()
                        : List.of());
    }

    private static Instant instant(String text, Instant open) {
        try {
            return text.isEmpty() || text.equals("..")
                    ? open
                    : Instant.ofEpochMilli(
                            OffsetDateTime.parse(text).toInstant().toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw Refusal.invalid(
                    "datetime", "datetime takes a time such as 2030-01-31T12:00:00Z, or two with a slash between.");
        }
    }

    private static String time(Instant instant) {
        return instant.truncatedTo(ChronoUnit.MILLIS).toString();
    }
}
