package org.posterra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.posterra.core.json.Json;

/** As much of GeoServer's catalogue as publish uses, on loopback. It starts with the workspace maps. */
final class MockGeoServer implements AutoCloseable {
    static final String PASSWORD = "s3cret: ü";
    static final int DROP = -1;
    private static final String ROOT = "/geoserver/rest/";

    final Set<String> catalogue = ConcurrentHashMap.newKeySet();
    /** Every request but GET, as "METHOD path?query media-type". */
    final List<String> changes = new CopyOnWriteArrayList<>();

    final Map<String, byte[]> bodies = new ConcurrentHashMap<>();
    /** The status, or DROP, for requests that contain a text. */
    final Map<String, Integer> faults = new ConcurrentHashMap<>();

    private final HttpServer server;

    MockGeoServer() throws IOException {
        catalogue.add("workspaces/maps");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext(ROOT, this::answer);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/geoserver";
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String method = exchange.getRequestMethod();
            String target = exchange.getRequestURI().toString().substring(ROOT.length());
            String login = exchange.getRequestHeaders().getFirst("Authorization");
            byte[] body = exchange.getRequestBody().readAllBytes();
            int status = faults.entrySet().stream()
                    .filter(fault -> (method + " " + target).contains(fault.getKey()))
                    .mapToInt(Map.Entry::getValue)
                    .findFirst()
                    .orElse(0);
            if (status == DROP) {
                return;
            }
            // Like a careless error page, it repeats the credentials.
            byte[] text = (status == 0 ? "{}" : "<p>Trouble for " + login + " " + PASSWORD + "</p>").getBytes(UTF_8);
            if (!login.equals("Basic " + Base64.getEncoder().encodeToString(("admin:" + PASSWORD).getBytes(UTF_8)))) {
                status = 401;
            } else if (status == 0 && method.equals("GET")) {
                status = catalogue.contains(target.replaceAll("\\.json\\?.*", "")) ? 200 : 404;
            } else if (status == 0) {
                changes.add(method + " " + target + " "
                        + exchange.getRequestHeaders().getFirst("Content-Type"));
                bodies.put(target.replaceAll("\\?.*", ""), body);
                status = change(method, target, new String(body, UTF_8));
            }
            exchange.getResponseHeaders().add("Location", url() + "/rest/elsewhere");
            exchange.getResponseHeaders().add("Connection", "close");
            exchange.sendResponseHeaders(status, text.length);
            exchange.getResponseBody().write(text);
        }
    }

    private int change(String method, String target, String body) {
        String path = target.replaceAll("\\?.*", "");
        String lastValue = target.replaceAll(".*=", "");
        if (path.equals("workspaces")) {
            return add("workspaces/" + Json.parse(body).object("workspace").text("name"));
        }
        String layers = path.replaceAll("(workspaces/[^/]*).*", "$1/layers/");
        if (method.equals("DELETE")) {
            catalogue.remove(layers + path.replaceAll(".*/posterra_", ""));
            return catalogue.remove(path) ? 200 : 404;
        }
        if (path.endsWith("/styles")) {
            return add(path + "/" + lastValue);
        }
        if (path.endsWith("/featuretypes")) {
            return add(layers + Json.parse(body).object("featureType").text("name"));
        }
        if (path.contains("/file.")) {
            int status = add(path.replaceAll("/file\\..*", ""));
            return path.endsWith("geotiff") ? Math.max(status, add(layers + lastValue)) : status;
        }
        return catalogue.contains(path) ? 200 : 404;
    }

    private int add(String path) {
        return catalogue.add(path) ? 201 : 409;
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
