package org.posterra.server.wps;

import java.io.IOException;
import org.posterra.formats.xml.XmlOutput;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.Exchange;
import org.posterra.server.http.Intake;
import org.posterra.server.job.Job;
import org.posterra.server.job.Jobs;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Order;
import org.posterra.server.run.Product;

/** The operations at {@code /wps}, and the status of a job at {@code /wps/jobs/ID}. */
public record WpsEndpoint(Offerings offerings, Jobs jobs, Intake intake) implements Endpoint {
    private static final String STATUS = "wps/jobs/";

    @Override
    public boolean owns(Exchange exchange) {
        return exchange.path().equals("wps") || exchange.path().startsWith(STATUS);
    }

    @Override
    public void handle(Exchange exchange) throws IOException, InterruptedException {
        if (exchange.path().startsWith(STATUS)) {
            exchange.require("GET");
            Job job = jobs.find(exchange.path().substring(STATUS.length()));
            new ExecuteResponse(exchange, jobs, job, jobs.order(job)).send();
            return;
        }
        exchange.require("GET", "POST");
        try (Draft draft = jobs.draft()) {
            WpsRequest request = exchange.method().equals("POST")
                    ? intake.read(exchange, body -> new XmlRequest(draft).parse(body, offerings))
                    : new KeyValueRequest(exchange.rawQuery()).parse(offerings, draft);
            if (request instanceof WpsRequest.Execute execute) {
                if (exchange.method().equals("HEAD")) {
                    throw Refusal.of(405, "Execute takes GET or POST.");
                }
                Order order = execute.order();
                answer(exchange, jobs.submit(draft, order, exchange.resultUrls(), exchange::clientHasLeft), order);
            } else if (request instanceof WpsRequest.Describe describe) {
                Descriptions.processes(
                        exchange, describe.offerings(), jobs.limits().bytes());
            } else {
                Descriptions.capabilities(exchange, offerings.all());
            }
        }
    }

    private void answer(Exchange exchange, Job job, Order order) throws IOException {
        exchange.addLink(exchange.base() + "/jobs/" + job.id(), "monitor");
        if (job.hasEnded() && job.state() != Job.State.SUCCESSFUL) {
            throw job.refusal();
        }
        if (order.wishes(Order.Wish.RAW)) {
            Product only = job.outcome().products().get(0);
            exchange.answer(jobs.output(job, only.file()), only.mediaType());
        } else {
            new ExecuteResponse(exchange, jobs, job, order).send();
        }
    }

    @Override
    public void refuse(Exchange exchange, Refusal refusal) throws IOException {
        // In OWS an unknown process is a wrong parameter, not a missing page.
        int status = refusal.locator().equals("Identifier") ? 400 : refusal.status();
        Documents.exceptionReport(new XmlOutput(exchange.answer(status, Documents.MEDIA_TYPE)), refusal)
                .finish();
    }
}
