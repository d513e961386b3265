package org.posterra.server.wps;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.posterra.formats.xml.XmlInput;
import org.posterra.formats.xml.XmlOutput;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.http.Exchange;
import org.posterra.server.io.Folders;
import org.posterra.server.job.Job;
import org.posterra.server.job.Jobs;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Given;
import org.posterra.server.order.Order;
import org.posterra.server.order.Wanted;
import org.posterra.server.run.Product;

/** The document that tells of a job: its status and, once it has succeeded, its outputs. */
record ExecuteResponse(Exchange exchange, Jobs jobs, Job job, Order order) {
    /** A multiple of three, so that pieces of Base64 join up. */
    private static final int CHUNK = 3 << 14;

    void send() throws IOException {
        XmlOutput xml = Documents.start(exchange, "ExecuteResponse")
                .attribute("serviceInstance", exchange.base() + "/wps?service=WPS&request=GetCapabilities");
        if (order.wishes(Order.Wish.ASYNCHRONOUS)) {
            xml.attribute("statusLocation", exchange.base() + "/wps/jobs/" + job.id());
        }
        Documents.identify(
                        xml.open("wps:Process", "wps:processVersion", order.version()),
                        order.process(),
                        order.title(),
                        "")
                .close(1);
        status(xml.open(
                "wps:Status",
                "creationTime",
                job.finished()
                        .orElse(job.created())
                        .truncatedTo(ChronoUnit.MILLIS)
                        .toString()));
        xml.close(1);
        if (job.state() == Job.State.SUCCESSFUL) {
            if (order.wishes(Order.Wish.LINEAGE)) {
                lineage(xml);
            }
            xml.open("wps:ProcessOutputs");
            for (Product product : job.outcome().products()) {
                output(
                        Documents.identify(
                                xml.open("wps:Output"), product.name(), product.name(), product.description()),
                        product);
                xml.close(1);
            }
        }
        xml.finish();
    }

    private void status(XmlOutput xml) throws IOException {
        String message = job.outcome().message();
        if (job.state() == Job.State.SUCCESSFUL) {
            xml.leaf(
                    "wps:ProcessSucceeded",
                    message
                            + job.outcome().warnings().stream()
                                    .map(warning -> "\nWarning: " + warning)
                                    .collect(Collectors.joining()));
        } else if (job.hasEnded()) {
            Documents.exceptionReport(xml.open("wps:ProcessFailed"), job.refusal())
                    .close(1);
        } else if (job.state() == Job.State.RUNNING && !order.wishes(Order.Wish.QUIET)) {
            xml.leaf("wps:ProcessStarted", message, "percentCompleted", Integer.toString(job.percent()));
        } else {
            xml.leaf("wps:ProcessAccepted", "The job was accepted.");
        }
    }

    private void lineage(XmlOutput xml) throws IOException {
        Path files = jobs.folder(job).resolve(Draft.INPUTS);
        Set<String> kept = Folders.list(files).stream()
                .map(file -> String.valueOf(file.getFileName()))
                .collect(Collectors.toSet());
        xml.open("wps:DataInputs");
        for (Given given : order.inputs()) {
            xml.open("wps:Input").leaf("ows:Identifier", given.input());
            if (!given.href().isEmpty()) {
                xml.leaf(
                                "wps:Reference",
                                "",
                                "xlink:href",
                                given.href(),
                                "method",
                                given.body().isEmpty() ? "GET" : "POST")
                        .close(1);
            } else if (kept.contains(given.text())) {
                base64(xml.open("wps:Data").open("wps:ComplexData", "encoding", "base64"), files.resolve(given.text()))
                        .close(3);
            } else {
                xml.open("wps:Data").leaf("wps:LiteralData", given.text()).close(2);
            }
        }
        xml.close(1).open("wps:OutputDefinitions");
        for (Wanted wanted : order.outputs()) {
            xml.open(
                            "wps:Output",
                            "mimeType",
                            wanted.mediaType(),
                            "asReference",
                            Boolean.toString(wanted.byReference()))
                    .leaf("ows:Identifier", wanted.output())
                    .close(1);
        }
        xml.close(1);
    }

    private void output(XmlOutput xml, Product product) throws IOException {
        if (product.byReference()) {
            xml.leaf(
                    "wps:Reference",
                    "",
                    "href",
                    exchange.resultUrl(job.id(), product.file()),
                    "mimeType",
                    product.mediaType());
            return;
        }
        Path file = jobs.output(job, product.file());
        xml.open("wps:Data").open("wps:ComplexData", "mimeType", product.mediaType());
        if (Slot.isBinary(product.mediaType())) {
            base64(xml.attribute("encoding", "base64"), file);
        } else if (product.mediaType().startsWith(Documents.MEDIA_TYPE)) {
            try (InputStream in = Files.newInputStream(file)) {
                xml.copy(XmlInput.open(in), Map.of());
            } catch (XMLStreamException e) {
                throw new IOException("A stored result is damaged", e);
            }
        } else {
            text(xml, file);
        }
        xml.close(2);
    }

    private static XmlOutput base64(XmlOutput xml, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            for (byte[] bytes = in.readNBytes(CHUNK); bytes.length > 0; bytes = in.readNBytes(CHUNK)) {
                xml.text(Base64.getEncoder().encodeToString(bytes));
            }
        }
        return xml;
    }

    private static void text(XmlOutput xml, Path file) throws IOException {
        try (Reader in = Files.newBufferedReader(file)) {
            char[] buffer = new char[CHUNK];
            for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
                // The two halves of a character must go in together.
                xml.text(new String(buffer, 0, read)
                        + (Character.isHighSurrogate(buffer[read - 1]) ? String.valueOf((char) in.read()) : ""));
            }
        }
    }
}
