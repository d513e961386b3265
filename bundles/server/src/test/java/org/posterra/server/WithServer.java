package org.posterra.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.run.Engine;

/** Gives each test a server of {@link FakeFactory} on loopback. */
@Timeout(120)
abstract class WithServer {
    static final String CSV = "x,y,v\n10,50,1\n11,51,2\n";
    /** Single quotes stand for double ones in the JSON of these tests. */
    static final String DATA = "'data': 'x,y,v\\n10,50,1\\n11,51,2\\n'";

    static final int THREADS = 16;
    /** Held, since a logger that nothing refers to forgets its settings. */
    static final Logger LOG = Logger.getLogger("org.posterra.server");

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @TempDir
    Path folder;

    final FakeFactory factory = new FakeFactory();
    final Map<String, String> environment = new HashMap<>();
    Clock clock = Clock.systemUTC();
    String base;
    private Server jetty;
    private Service service;

    @BeforeEach
    void start() throws Exception {
        LOG.setUseParentHandlers(false);
        restart();
    }

    void restart(String... flags) throws Exception {
        stop();
        Offerings offerings = new Offerings(List.of(factory));
        List<String> words = Stream.concat(Stream.of("--data-dir=" + folder.resolve("data")), Stream.of(flags))
                .toList();
        service = Service.open(
                Settings.ofArguments(words, environment), offerings, scratch -> Engine.local(offerings), clock);
        jetty = new Server(new QueuedThreadPool(THREADS));
        ServerConnector connector = new ServerConnector(jetty, 1, 1);
        connector.setHost("127.0.0.1");
        connector.setAcceptQueueSize(200);
        jetty.addConnector(connector);
        ServletContextHandler context = new ServletContextHandler();
        context.addServlet(new ServletHolder(service.servlet()), "/*");
        jetty.setHandler(context);
        jetty.start();
        base = "http://127.0.0.1:" + connector.getLocalPort();
    }

    @AfterEach
    void stop() throws Exception {
        if (service != null) {
            service.close();
            jetty.stop();
            service = null;
        }
    }

    Reply send(String method, String address, HttpRequest.BodyPublisher body, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(address.startsWith("/") ? base + address : address))
                .method(method, body);
        HttpResponse<byte[]> response = CLIENT.send(
                (headers.length > 0 ? request.headers(headers) : request).build(),
                HttpResponse.BodyHandlers.ofByteArray());
        return new Reply(response.statusCode(), response.headers(), response.body());
    }

    Reply get(String address, String... headers) throws Exception {
        return send("GET", address, HttpRequest.BodyPublishers.noBody(), headers);
    }

    Reply post(String address, String body, String... headers) throws Exception {
        return send("POST", address, HttpRequest.BodyPublishers.ofString(body), headers);
    }

    Reply dismiss(String job) throws Exception {
        return send("DELETE", job, HttpRequest.BodyPublishers.noBody());
    }

    Reply execute(String json, String... headers) throws Exception {
        return post("/processes/posterra:Echo/execution", json.replace('\'', '"'), headers);
    }

    /** What Echo says of these inputs. */
    Reply echo(String inputs, String... headers) throws Exception {
        return execute("{'inputs': {" + inputs + "}, 'outputs': {'summary': {}}}", headers);
    }

    /** The path of a new job. */
    String submit(String inputs) throws Exception {
        Reply accepted = echo(inputs, "Prefer", "respond-async");
        assertThat(accepted.status()).as(accepted.text()).isEqualTo(201);
        return accepted.header("Location").substring(base.length());
    }

    JsonObject awaitEnd(String job) throws Exception {
        while (!get(job).json().has("finished")) {
            Thread.sleep(5);
        }
        return get(job).json();
    }

    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    static String wps(String inputs, String form) {
        return "<wps:Execute service='WPS' version='1.0.0' xmlns:wps='http://www.opengis.net/wps/1.0.0' xmlns:ows='http://www.opengis.net/ows/1.1'"
                + " xmlns:xlink='http://www.w3.org/1999/xlink' xmlns:gml='http://www.opengis.net/gml'><ows:Identifier>posterra:Echo</ows:Identifier>"
                + "<wps:DataInputs>" + inputs + "</wps:DataInputs><wps:ResponseForm>" + form
                + "</wps:ResponseForm></wps:Execute>";
    }

    static String input(String name, String value) {
        return "<wps:Input><ows:Identifier>" + name + "</ows:Identifier>"
                + (value.startsWith("<wps:Reference") ? value : "<wps:Data>" + value + "</wps:Data>") + "</wps:Input>";
    }

    static String raw(String output, String attributes) {
        return "<wps:RawDataOutput " + attributes + "><ows:Identifier>" + output
                + "</ows:Identifier></wps:RawDataOutput>";
    }
}
