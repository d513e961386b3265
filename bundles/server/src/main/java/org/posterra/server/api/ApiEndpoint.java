package org.posterra.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.Exchange;
import org.posterra.server.http.Intake;
import org.posterra.server.job.Job;
import org.posterra.server.job.Jobs;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Order;
import org.posterra.server.preview.Preview;

/** The routes of OGC API - Processes. */
public record ApiEndpoint(Offerings offerings, Jobs jobs, Intake intake) implements Endpoint {
    private static final List<String> CONFORMANCE =
            List.of("core", "ogc-process-description", "json", "oas30", "job-list", "dismiss");

    @Override
    public boolean owns(Exchange exchange) {
        return true;
    }

    @Override
    public void handle(Exchange exchange) throws IOException, InterruptedException {
        String[] parts = exchange.path().split("/", -1);
        // The second and fourth parts of a path are names; the others say what is wanted.
        String route = IntStream.range(0, parts.length)
                .mapToObj(k -> k % 2 == 1 ? "*" : parts[k])
                .collect(Collectors.joining("/"));
        switch (route) {
            case "processes/*/execution" -> execute(exchange, offerings.find(parts[1]));
            case "jobs/*" -> {
                exchange.require("GET", "DELETE");
                exchange.answer(
                        200,
                        JobJson.status(
                                exchange.method().equals("DELETE") ? jobs.dismiss(parts[1]) : jobs.find(parts[1]),
                                exchange));
            }
            default -> {
                exchange.require("GET");
                get(exchange, route, parts);
            }
        }
    }

    private void get(Exchange exchange, String route, String[] parts) throws IOException {
        String base = exchange.base();
        switch (route) {
            case "" -> exchange.answer(200, landingPage(base));
            case "conformance" ->
                exchange.answer(
                        200,
                        new JsonObject()
                                .put(
                                        "conformsTo",
                                        CONFORMANCE.stream()
                                                .map(name -> "http://www.opengis.net/spec/ogcapi-processes-1/1.0/conf/"
                                                        + name)
                                                .toList()));
            case "api" ->
                exchange.answer(200, OpenApi.MEDIA_TYPE)
                        .write(Json.write(OpenApi.of(offerings.all(), base)).getBytes(UTF_8));
            case "processes" -> {
                Paging paging = Paging.of(exchange);
                exchange.answer(
                        200,
                        paging.document(
                                "processes",
                                offerings.all().stream()
                                        .skip(paging.offset())
                                        .map(offering -> ProcessJson.summary(offering, base))
                                        .toList()));
            }
            case "processes/*" -> exchange.answer(200, ProcessJson.description(offerings.find(parts[1]), base));
            case "jobs" -> exchange.answer(200, JobJson.list(jobs, exchange));
            case "jobs/*/results" -> new Results(exchange, jobs, jobs.find(parts[1])).send();
            case "jobs/*/results/*" -> new Results(exchange, jobs, jobs.find(parts[1])).sendFile(parts[3]);
            case "jobs/*/preview" -> preview(exchange, parts[1], Preview.FILE, Exchange.JSON);
            case "jobs/*/values" -> preview(exchange, parts[1], Preview.VALUES, "application/octet-stream");
            default -> throw Refusal.of(404, "There is nothing at this address. Start from /, /processes or /wps.");
        }
    }

    private void preview(Exchange exchange, String id, String name, String mediaType) throws IOException {
        Path file = jobs.folder(jobs.find(id)).resolve(name);
        if (!Files.exists(file)) {
            throw Refusal.of(404, "The job was not asked for a preview.");
        }
        exchange.answer(file, mediaType);
    }

    private void execute(Exchange exchange, Offering offering) throws IOException, InterruptedException {
        exchange.require("POST");
        boolean asynchronous =
                exchange.header("Prefer").orElse("").toLowerCase(Locale.ROOT).contains("respond-async");
        try (Draft draft = jobs.draft()) {
            draft.wish(Order.Wish.ASYNCHRONOUS, asynchronous);
            Order order = intake.read(exchange, body -> ExecuteBody.parse(body, offering, draft));
            Job job = jobs.submit(draft, order, exchange.resultUrls(), exchange::clientHasLeft);
            String address = exchange.base() + "/jobs/" + job.id();
            if (asynchronous) {
                exchange.setHeader("Location", address);
                exchange.setHeader("Preference-Applied", "respond-async");
                exchange.answer(201, JobJson.status(job, exchange));
            } else {
                exchange.addLink(address, "monitor");
                new Results(exchange, jobs, job).send();
            }
        }
    }

    private static JsonObject landingPage(String base) {
        return new JsonObject()
                .put("title", "Posterra")
                .put("description", "Bayesian spatial models as GIS processes.")
                .put(
                        "links",
                        List.of(
                                Links.to(base + "/?f=json", "self"),
                                Links.to(base + "/?f=html", "alternate", "text/html"),
                                Links.to(base + "/api", "service-desc", OpenApi.MEDIA_TYPE),
                                Links.to(base + "/conformance", Links.OGC + "conformance"),
                                Links.to(base + "/processes", Links.OGC + "processes"),
                                Links.to(base + "/jobs", Links.OGC + "job-list")));
    }
}
