package org.posterra.server.http;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Disk;

/**
 * The one way in: every request passes the guard here, and every failure becomes an answer. An endpoint gets a request
 * only once it has arrived, and the answer leaves afterwards, so a slow client holds no thread.
 */
public final class FrontServlet extends GenericServlet {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = Logger.getLogger(FrontServlet.class.getName());

    private final transient List<Endpoint> endpoints;
    private final transient Guard guard;
    private final transient Optional<String> publicUrl;
    private final long mostBytes;
    private final transient Path scratch;
    private final transient Clock clock;

    /** The last endpoint also takes what none owns. */
    public FrontServlet(
            List<Endpoint> endpoints,
            Guard guard,
            Optional<String> publicUrl,
            long mostBytes,
            Path scratch,
            Clock clock) {
        this.endpoints = endpoints;
        this.guard = guard;
        this.publicUrl = publicUrl;
        this.mostBytes = mostBytes;
        this.scratch = scratch;
        this.clock = clock;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) {
        new Visit((HttpServletRequest) request, (HttpServletResponse) response).start();
    }

    /** The steps of one request, each of which may run on another thread. */
    private final class Visit {
        private final long started = clock.millis();
        private final HttpServletRequest request;
        private final HttpServletResponse response;
        private final AsyncContext async;
        private final Exchange exchange;
        private final Endpoint endpoint;
        private @Nullable Upload upload;
        private boolean bodyIsUnread;

        Visit(HttpServletRequest request, HttpServletResponse response) {
            this.request = request;
            this.response = response;
            exchange = new Exchange(request, response, publicUrl, scratch);
            endpoint = endpoints.stream()
                    .filter(each -> each.owns(exchange))
                    .findFirst()
                    .orElse(endpoints.get(endpoints.size() - 1));
            bodyIsUnread = request.getContentLengthLong() > 0
                    || exchange.header("Transfer-Encoding").isPresent();
            async = request.startAsync();
            async.setTimeout(0);
        }

        void start() {
            exchange.setHeader("X-Content-Type-Options", "nosniff");
            exchange.setHeader("Cache-Control", "no-store");
            // A report or a GML file is opened as a stranger's, with no scripts.
            exchange.setHeader(
                    "Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:");
            try {
                if (!endpoint.isPublic()) {
                    guard.check(exchange::header, exchange.clientAddress(), exchange.base());
                    if (exchange.method().equals("POST")) {
                        receive();
                        return;
                    }
                }
            } catch (IOException | RuntimeException e) {
                refuse(e);
                return;
            }
            handle();
        }

        private void receive() throws IOException {
            if (request.getContentLengthLong() > mostBytes) {
                throw Upload.tooLarge(mostBytes);
            }
            Path file = exchange.newBody();
            Runnable saved = () -> {
                bodyIsUnread = false;
                async.start(this::handle);
            };
            upload = new Upload(request.getInputStream());
            upload.save(file, mostBytes, clock, saved, this::refuse);
        }

        private void handle() {
            try {
                endpoint.handle(exchange);
                exchange.seal();
            } catch (InterruptedException e) {
                refuse(Refusal.of(503, "The server is stopping."));
                Thread.currentThread().interrupt();
                return;
            } catch (IOException | RuntimeException | Error e) {
                refuse(e);
                return;
            }
            send();
        }

        private void refuse(Throwable failure) {
            Refusal refusal = failure instanceof Refusal stated ? stated : fault(failure);
            if (refusal.status() == HttpServletResponse.SC_UNAUTHORIZED) {
                exchange.setHeader("WWW-Authenticate", "Bearer");
            } else if (refusal.status() == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
                exchange.setHeader("Retry-After", "5");
            }
            try {
                endpoint.refuse(exchange, refusal);
                exchange.seal();
            } catch (IOException | RuntimeException e) {
                LOG.log(Level.SEVERE, "A refusal could not be written", e);
                response.setStatus(refusal.status());
            }
            send();
        }

        private Refusal fault(Throwable failure) {
            if (Disk.explains(failure, scratch)) {
                return Refusal.noRoom(Disk.FULL);
            }
            LOG.log(Level.SEVERE, "A request failed", failure);
            return Refusal.of(500, "The server could not answer. Its log has the details.");
        }

        private void send() {
            exchange.deleteBody();
            Content content = exchange.content();
            log(content.length());
            try {
                if (response.getStatus() != HttpServletResponse.SC_NO_CONTENT) {
                    response.setContentLengthLong(content.length());
                }
                if (bodyIsUnread) {
                    exchange.setHeader("Connection", "close");
                    // Asking for the stream would invite the body of a client that waits to be asked.
                    if (upload == null && exchange.header("Expect").isEmpty()) {
                        upload = new Upload(request.getInputStream());
                        upload.discard();
                    }
                }
                Content sent = exchange.method().equals("HEAD") ? new Content(content.stream(), 0) : content;
                response.getOutputStream().setWriteListener(new Download(sent, response.getOutputStream(), this::end));
            } catch (IOException | IllegalStateException e) {
                LOG.log(Level.FINE, "A client left before its answer", e);
                content.close();
                end();
            }
        }

        private void end() {
            if (upload == null) {
                async.complete();
            } else {
                upload.whenOver(async::complete);
            }
        }

        /** The query is left out, since WPS takes data there. */
        private void log(long bytes) {
            LOG.info(String.format(
                            Locale.ROOT,
                            "%s %.10s %.120s %d %d bytes %d ms",
                            exchange.clientAddress(),
                            exchange.method(),
                            request.getRequestURI(),
                            response.getStatus(),
                            bytes,
                            clock.millis() - started)
                    .replaceAll("[^ -~]", "?"));
        }
    }
}
