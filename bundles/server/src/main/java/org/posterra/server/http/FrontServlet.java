package org.posterra.server.http;

import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.posterra.server.catalogue.Refusal;

/** The one way in: every request passes the guard here, and every failure becomes an answer. */
public final class FrontServlet extends GenericServlet {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = Logger.getLogger(FrontServlet.class.getName());

    private final transient List<Endpoint> endpoints;
    private final transient Guard guard;
    private final transient Optional<String> publicUrl;
    private final long mostBytes;

    /** The last endpoint also takes what none owns. */
    public FrontServlet(List<Endpoint> endpoints, Guard guard, Optional<String> publicUrl, long mostBytes) {
        this.endpoints = endpoints;
        this.guard = guard;
        this.publicUrl = publicUrl;
        this.mostBytes = mostBytes;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws IOException {
        Exchange exchange = new Exchange((HttpServletRequest) request, (HttpServletResponse) response, publicUrl);
        Endpoint endpoint = endpoints.stream()
                .filter(each -> each.owns(exchange))
                .findFirst()
                .orElse(endpoints.get(endpoints.size() - 1));
        exchange.setHeader("X-Content-Type-Options", "nosniff");
        exchange.setHeader("Cache-Control", "no-store");
        // A report or a GML file is opened as a stranger's, with no scripts.
        exchange.setHeader(
                "Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:");
        try {
            if (!endpoint.isPublic()) {
                guard.check(exchange::header, exchange.clientAddress(), exchange.base());
            }
            endpoint.handle(exchange);
        } catch (Refusal refusal) {
            refuse(endpoint, exchange, refusal);
        } catch (InterruptedException e) {
            refuse(endpoint, exchange, Refusal.of(503, "The server is stopping."));
            Thread.currentThread().interrupt();
        } catch (IOException | RuntimeException e) {
            if (exchange.hasAnswered()) {
                // The container then breaks the connection, so that half an answer is not taken for a whole one.
                throw e;
            }
            LOG.log(e instanceof EOFException ? Level.FINE : Level.SEVERE, "A request failed", e);
            refuse(endpoint, exchange, Refusal.of(500, "The server could not answer. Its log has the details."));
        }
    }

    private void refuse(Endpoint endpoint, Exchange exchange, Refusal refusal) throws IOException {
        if (refusal.status() == HttpServletResponse.SC_UNAUTHORIZED) {
            exchange.setHeader("WWW-Authenticate", "Bearer");
        } else if (refusal.status() == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
            exchange.setHeader("Retry-After", "5");
        }
        endpoint.refuse(exchange, refusal);
        exchange.drain(4 * mostBytes);
    }
}
