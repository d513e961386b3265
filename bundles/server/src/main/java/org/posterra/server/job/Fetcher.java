package org.posterra.server.job;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Folders;
import org.posterra.server.order.Given;
import org.posterra.server.order.Order;
import org.posterra.server.run.Monitor;

/** Fetches a job's references, holding every redirect to the allow-list too. The job's time limit ends a slow one. */
final class Fetcher {
    private static final int MOST_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final int KEEPS_METHOD = 307;

    private final AllowList allowed;
    private final long mostBytes;
    private @Nullable HttpClient client;

    Fetcher(AllowList allowed, long mostBytes) {
        this.allowed = allowed;
        this.mostBytes = mostBytes;
    }

    URI check(Given given) {
        return admit(given, given.href(), "refers to");
    }

    void fetchAll(Order order, Path folder, Monitor monitor) throws IOException {
        Path inputs = folder.resolve(Draft.INPUTS);
        long left = mostBytes;
        for (Given given : order.inputs()) {
            // One of the server's own results is there already.
            if (!given.href().isEmpty() && !Files.exists(inputs.resolve(given.text()))) {
                monitor.progress(0, "Fetching " + given.input());
                left -= fetch(given, inputs, left, monitor);
            }
        }
    }

    private long fetch(Given given, Path inputs, long left, Monitor monitor) throws IOException {
        URI url = check(given);
        boolean post = !given.body().isEmpty();
        for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
            HttpRequest.Builder request = HttpRequest.newBuilder(url);
            if (post) {
                request.header("Content-Type", "text/xml; charset=UTF-8")
                        .POST(HttpRequest.BodyPublishers.ofFile(inputs.resolve(given.body())));
            }
            HttpResponse<InputStream> response = send(given, request.build(), monitor);
            try (InputStream body = response.body()) {
                Optional<String> next = response.headers().firstValue("Location");
                if (!REDIRECTS.contains(response.statusCode()) || next.isEmpty()) {
                    return save(given, response, body, inputs.resolve(given.text()), left, monitor);
                }
                url = admit(given, resolve(url, next.get()), "is redirected to");
                post &= response.statusCode() >= KEEPS_METHOD;
            }
        }
        throw failure(given, "it is redirected more than " + MOST_REDIRECTS + " times");
    }

    private HttpResponse<InputStream> send(Given given, HttpRequest request, Monitor monitor) {
        CompletableFuture<HttpResponse<InputStream>> answer =
                client().sendAsync(request, HttpResponse.BodyHandlers.ofInputStream());
        monitor.onStop(() -> answer.cancel(true));
        try {
            return answer.join();
        } catch (CompletionException e) {
            throw failure(given, "its server could not be reached, or did not answer");
        }
    }

    private long save(
            Given given, HttpResponse<InputStream> response, InputStream body, Path file, long left, Monitor monitor) {
        if (response.statusCode() != 200) {
            throw failure(given, "its server answered with status " + response.statusCode());
        }
        monitor.onStop(() -> {
            try {
                body.close();
            } catch (IOException e) {
                Logger.getLogger(Fetcher.class.getName()).log(Level.FINE, "A download could not be cut short", e);
            }
        });
        try {
            if (response.headers().firstValueAsLong("Content-Length").orElse(0) > left
                    || !Folders.saveAtMost(body, file, left)) {
                throw tooLarge(given);
            }
            return Files.size(file);
        } catch (IOException e) {
            throw failure(given, "the download broke off");
        }
    }

    Refusal tooLarge(Given given) {
        return Refusal.tooLarge(
                given.input(),
                "With " + given.input() + " the references pass the limit of " + (mostBytes >> 20)
                        + " MiB. Ask for fewer features or attributes, or ask the operator to raise --max-request.");
    }

    private URI admit(Given given, String url, String relation) {
        return allowed.admit(url)
                .orElseThrow(
                        () -> Refusal.invalid(
                                given.input(),
                                "The input " + given.input() + " " + relation + " " + Words.quote(url)
                                        + ", which is not a plain http or https URL on the server's allow-list. Send the content itself, or ask the operator to add it with --allow."));
    }

    private static String resolve(URI base, String location) {
        try {
            return base.resolve(new URI(location)).toString();
        } catch (URISyntaxException e) {
            return location;
        }
    }

    private static Refusal failure(Given given, String reason) {
        return Refusal.invalid(
                given.input(), "The input " + given.input() + " could not be fetched: " + reason + ". Check its URL.");
    }

    private synchronized HttpClient client() {
        if (client == null) {
            client = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER)
                    .connectTimeout(Duration.ofSeconds(20))
                    .build();
        }
        return client;
    }
}
