package org.posterra.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.http.Exchange;
import org.posterra.server.job.Job;
import org.posterra.server.job.Jobs;
import org.posterra.server.order.Order;
import org.posterra.server.run.Product;

/** A job's outputs, in the form that its order asked for. */
record Results(Exchange exchange, Jobs jobs, Job job) {
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    void send() throws IOException {
        Path folder = jobs.folder(job).resolve(Product.OUTPUTS);
        List<Product> products = job.outcome().products();
        Order order = jobs.order(job);
        if (!order.wishes(Order.Wish.RAW)) {
            document(folder, products);
        } else if (products.stream().allMatch(Product::byReference)) {
            products.forEach(product -> exchange.addLink(url(product), "enclosure"));
            exchange.answerWithNothing();
        } else if (order.outputs().size() == 1) {
            sendFile(products.get(0).file());
        } else {
            multipart(folder, products);
        }
    }

    void sendFile(String name) throws IOException {
        Path file = jobs.output(job, name);
        exchange.answer(
                file,
                job.outcome().products().stream()
                        .filter(product -> file.endsWith(product.file()))
                        .map(Product::mediaType)
                        .findFirst()
                        .orElse(JobJson.SLD));
    }

    private void document(Path folder, List<Product> products) throws IOException {
        try (JsonGenerator out = JSON.createGenerator(exchange.answer(200, Exchange.JSON))) {
            out.writeStartObject();
            for (Product product : products) {
                out.writeObjectFieldStart(product.name());
                if (product.byReference()) {
                    out.writeStringField("href", url(product));
                    out.writeStringField("type", product.mediaType());
                } else {
                    out.writeStringField("mediaType", product.mediaType());
                    value(out, product.mediaType(), folder.resolve(product.file()));
                }
                out.writeEndObject();
            }
            out.writeEndObject();
        }
    }

    private static void value(JsonGenerator out, String mediaType, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            if (Slot.isBinary(mediaType)) {
                out.writeStringField("encoding", "base64");
                out.writeFieldName("value");
                out.writeBinary(in, -1);
            } else if (mediaType.endsWith("json")) {
                // The file is JSON already, so its bytes go in as they are.
                out.writeFieldName("value");
                out.writeRawValue("");
                out.flush();
                in.transferTo((OutputStream) out.getOutputTarget());
            } else {
                out.writeFieldName("value");
                out.writeString(new InputStreamReader(in, UTF_8), -1);
            }
        }
    }

    private void multipart(Path folder, List<Product> products) throws IOException {
        String boundary = UUID.randomUUID().toString();
        OutputStream out = exchange.answer(
                200,
                "multipart/related; boundary=" + boundary + "; type=\""
                        + products.get(0).mediaType().replaceAll(";.*", "") + "\"");
        for (Product product : products) {
            out.write(("--" + boundary + "\r\nContent-ID: <" + product.name() + ">\r\nContent-Type: "
                            + product.mediaType() + "\r\n"
                            + (product.byReference() ? "Content-Location: " + url(product) + "\r\n" : "") + "\r\n")
                    .getBytes(UTF_8));
            if (!product.byReference()) {
                Files.copy(folder.resolve(product.file()), out);
            }
            out.write("\r\n".getBytes(UTF_8));
        }
        out.write(("--" + boundary + "--\r\n").getBytes(UTF_8));
    }

    private String url(Product product) {
        return exchange.resultUrl(job.id(), product.file());
    }
}
