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
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Disk;
import org.posterra.server.io.Folders;
import org.posterra.server.io.Pace;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Given;
import org.posterra.server.run.Monitor;
import org.posterra.server.run.Outcome;

/** Fetches a job's references, holding every redirect to the allow-list too. One that stalls ends its job. */
final class Fetcher {
    private static final int MOST_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final int KEEPS_METHOD = 307;

    /** A map server may think for a while before its first byte. */
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(60);

    private static final int WATCH_MILLIS = 200;

    private final AllowList allowed;
    private final long mostBytes;
    private final ScheduledExecutorService timer;
    private final Clock clock;
    private @Nullable HttpClient client;

    Fetcher(AllowList allowed, long mostBytes, ScheduledExecutorService timer, Clock clock) {
        this.timer = timer;
        this.clock = clock;
        this.allowed = allowed;
        this.mostBytes = mostBytes;
    }

    URI check(Given given) {
        return admit(given, given.href(), "refers to");
    }

    void fetchAll(LiveJob job) throws IOException {
        Path inputs = job.folder().resolve(Draft.INPUTS);
        long left = mostBytes;
        for (Given given : job.order().inputs()) {
            // One of the server's own results is there already.
            if (!given.href().isEmpty() && !Files.exists(inputs.resolve(given.text()))) {
                job.progress(0, "Fetching " + given.input());
                Pace pace = new Pace(clock, LONGEST_PAUSE);
                Future<?> watch = timer.scheduleWithFixedDelay(
                        () -> endIfStalled(job, given, pace), WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
                try {
                    left -= fetch(given, inputs, left, pace, job);
                } finally {
                    watch.cancel(false);
                }
            }
        }
    }

    private static void endIfStalled(LiveJob job, Given given, Pace pace) {
        if (pace.isBehind()) {
            job.end(Outcome.failure(
                    504,
                    "The input " + given.input() + " could not be fetched: its server stalled, or sent less than "
                            + Pace.LEAST_RATE + ". Try again, or send the content itself."));
        }
    }

    private long fetch(Given given, Path inputs, long left, Pace pace, Monitor monitor) throws IOException {
        URI url = check(given);
        boolean post = !given.body().isEmpty();
        for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
            HttpRequest.Builder request = HttpRequest.newBuilder(url);
            if (post) {
                request.header("Content-Type", "text/xml; charset=UTF-8")
                        .POST(HttpRequest.BodyPublishers.ofFile(inputs.resolve(given.body())));
            }
            HttpResponse<InputStream> response = send(given, request.build(), monitor);
            try {
                Optional<String> next = response.headers().firstValue("Location");
                if (!REDIRECTS.contains(response.statusCode()) || next.isEmpty()) {
                    return save(given, response, inputs.resolve(given.text()), left, pace, monitor);
                }
                url = admit(given, resolve(url, next.get()), "is redirected to");
                post &= response.statusCode() >= KEEPS_METHOD;
            } finally {
                response.body().close();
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
            Given given, HttpResponse<InputStream> response, Path file, long left, Pace pace, Monitor monitor) {
        InputStream body = response.body();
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
                    || !Folders.saveAtMost(body, file, left, pace)) {
                throw tooLarge(given);
            }
            return Files.size(file);
        } catch (IOException e) {
            throw Disk.explains(e, file) ? Refusal.noRoom(Disk.FULL) : failure(given, "the download broke off");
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
