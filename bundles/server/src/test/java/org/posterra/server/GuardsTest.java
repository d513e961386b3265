package org.posterra.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The guards, against two mock servers on loopback: one that is allowed and one that is not. */
class GuardsTest extends WithServer {
    private static final String TOKEN = "a-token-for-this-test";

    private final List<String> reachedOther = new CopyOnWriteArrayList<>();
    private final List<String> reachedAllowed = new CopyOnWriteArrayList<>();
    private final Semaphore stalled = new Semaphore(0);
    private HttpServer allowed;
    private HttpServer other;

    private static String url(HttpServer server, String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    private HttpServer mock(List<String> log) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            log.add(exchange.getRequestMethod() + " " + exchange.getRequestURI()
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            if (path.endsWith("/redirect")) {
                exchange.getResponseHeaders()
                        .add("Location", exchange.getRequestURI().getQuery());
            }
            exchange.sendResponseHeaders(path.endsWith("/redirect") ? 302 : path.endsWith("/absent") ? 404 : 200, 0);
            exchange.getResponseBody().write(path.endsWith("/large") ? new byte[(1 << 20) + 1] : CSV.getBytes(UTF_8));
            exchange.getResponseBody().flush();
            if (path.endsWith("/stall")) {
                stalled.release();
            } else {
                exchange.close();
            }
        });
        server.start();
        return server;
    }

    @BeforeEach
    void startMocks() throws IOException {
        allowed = mock(reachedAllowed);
        other = mock(reachedOther);
    }

    @AfterEach
    void nothingReachedTheOtherServer() {
        allowed.stop(0);
        other.stop(0);
        assertThat(reachedOther).isEmpty();
    }

    private Reply fetch(String href) throws Exception {
        return echo("'data': {'href': '" + href + "'}");
    }

    @Test
    void nothingIsFetchedByDefault() throws Exception {
        fetch(url(other, "/wfs")).assertRefused(400, "allow-list", "--allow");
    }

    @Test
    void anAllowedServiceIsAskedByGetOrPost() throws Exception {
        restart("--allow", url(allowed, "/maps"));
        String wfs = url(allowed, "/maps/wfs?request=GetFeature&typeName=a");
        String byPost = "<wps:Reference xmlns:t='urn:t' method='POST' xlink:href='" + url(allowed, "/maps/wfs")
                + "'><wps:Body><GetFeature typeName='t:a'/></wps:Body></wps:Reference>";

        assertThat(List.of(
                        fetch(url(allowed, "/maps/redirect?/maps/wfs")),
                        get(
                                "/wps?service=WPS&version=1.0.0&request=Execute&identifier=echo&RawDataOutput=summary&DataInputs=data=@xlink:href="
                                        + escape(wfs)),
                        post("/wps", wps(input("data", byPost), raw("summary", "")))))
                .allSatisfy(reply -> assertThat(reply.json().texts("shapes")).hasSize(2));
        assertThat(reachedAllowed.get(2)).isEqualTo("GET /maps/wfs?request=GetFeature&typeName=a");
        assertThat(reachedAllowed.get(3)).startsWith("POST").contains("xmlns:t=\"urn:t\"", "typeName=\"t:a\"");
    }

    @Test
    void noSpellingOrRedirectLeadsOutOfTheList() throws Exception {
        restart("--allow", url(allowed, "/maps/"));
        for (String href : List.of(
                url(other, "/maps/wfs"),
                url(allowed, "/maps-private"),
                url(allowed, "/maps/../private"),
                url(allowed, "/maps/%2e%2e/private"),
                url(allowed, "/maps/..;/private"),
                url(allowed, "@") + url(other, "/maps/").substring("http://".length()))) {
            fetch(href).assertRefused(400, "allow-list");
        }
        assertThat(reachedAllowed).isEmpty();
        fetch(url(allowed, "/maps/redirect?" + url(other, "/maps/wfs"))).assertRefused(400, "is redirected to");
        fetch(url(allowed, "/maps/redirect?/private")).assertRefused(400, "is redirected to");
        assertThat(reachedAllowed).hasSize(2);
    }

    @Test
    void aDownloadThatIsAbsentLargeOrStalledEndsItsJob() throws Exception {
        restart("--allow", url(allowed, ""), "--max-request=1", "--workers=1");
        fetch(url(allowed, "/absent")).assertRefused(400, "status 404");
        fetch(url(allowed, "/large")).assertRefused(413, "1 MiB");
        String job = submit("'data': {'href': '" + url(allowed, "/stall") + "'}");
        stalled.acquire();
        dismiss(job);

        assertThat(echo(DATA).status()).as("the only worker is free").isEqualTo(200);
    }

    @Test
    void aReferenceThatStallsIsTimedOut() throws Exception {
        SkippingClock time = new SkippingClock();
        clock = time;
        restart("--allow", url(allowed, ""), "--workers=1");
        String job = submit("'data': {'href': '" + url(allowed, "/stall") + "'}");
        stalled.acquire();
        time.skip(61);

        awaitEnd(job);
        get(job + "/results").assertRefused(504, "The input data", "stalled");
        assertThat(echo(DATA).status()).as("the only worker is free").isEqualTo(200);
    }

    @Test
    void aSubscriberIsNotCalledAndTheJobSaysSo() throws Exception {
        Reply reply =
                execute("{'inputs': {" + DATA + "}, 'subscriber': {'successUri': '" + url(other, "/done") + "'}}");

        assertThat(reply.status()).isEqualTo(200);
        assertThat(get(reply.header("Link").replaceAll("<|>.*", "")).json().texts("warnings"))
                .anyMatch(warning -> warning.contains("no callbacks"));
    }

    @Test
    void noFileOrEntityIsRead() throws Exception {
        Path file = Files.writeString(folder.resolve("private.csv"), CSV);
        echo("'data': '" + file + "'").assertRefused(400, "reads none of its own files");
        fetch(file.toUri().toString()).assertRefused(400, "http or https");
        String doctype = "<!DOCTYPE a SYSTEM '" + url(other, "/dtd") + "' [<!ENTITY e SYSTEM '" + file.toUri() + "'>]>";
        post("/wps", doctype + wps(input("data", "<wps:ComplexData>&e;</wps:ComplexData>"), ""))
                .assertRefused(400, "DOCTYPE");
        post("/wps", wps(input("data", "<wps:ComplexData><![CDATA[" + doctype + "<a>&e;</a>]]></wps:ComplexData>"), ""))
                .assertRefused(400, "DOCTYPE");
        String job = submit(DATA);
        awaitEnd(job);
        assertThat(job).matches("/jobs/[0-9a-f]{32}");
        get(job + "/results/jobs.sqlite").assertRefused(404, "no result");
    }

    @Test
    void otherOriginsCannotStartJobs() throws Exception {
        for (String[] header : new String[][] {
            {"Origin", url(other, "")},
            {"Origin", "null"},
            {"Referer", url(other, "/page")},
            {"Sec-Fetch-Site", "cross-site"},
            {"Sec-Fetch-Site", "same-site"}
        }) {
            echo(DATA, header).assertRefused(403, "other web origins");
            get("/wps?service=WPS&version=1.0.0&request=Execute&identifier=echo&DataInputs=data=" + escape(CSV), header)
                    .assertRefused(403, "ExceptionReport");
        }
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(base).getPort())) {
            socket.getOutputStream().write("GET /jobs HTTP/1.0\r\nHost: rebound.example\r\n\r\n".getBytes(UTF_8));
            assertThat(socket.getInputStream()).asString(UTF_8).contains(" 403 ", "localhost");
        }
        assertThat(get("/jobs").json().objects("jobs")).isEmpty();
        assertThat(echo(DATA, "Origin", base, "Sec-Fetch-Site", "same-origin").status())
                .isEqualTo(200);
    }

    @Test
    void aTokenGuardsAllButThePage() throws Exception {
        environment.put("POSTERRA_TOKEN", TOKEN);
        restart("--public-url=https://maps.example.org/posterra/");

        for (String path : List.of("/wps?service=WPS&request=GetCapabilities", "/processes", "/jobs", "/?f=json")) {
            get(path).assertRefused(401, "token");
            get(path, "Authorization", "Bearer " + TOKEN + "x").assertRefused(401, "token");
            assertThat(get(path, "Authorization", "Bearer " + TOKEN).text())
                    .contains("https://maps.example.org/posterra/")
                    .doesNotContain(base);
        }
        echo(DATA).assertRefused(401, "token");
        assertThat(get("/", "Accept", "text/html").status()).isEqualTo(200);
        get("/page/settings").assertRefused(401, "token");
        post("/page/files", CSV).assertRefused(401, "token");
    }

    @Test
    void settingsAreSafeOrRefused() {
        assertThat(Settings.ofArguments(List.of(), Map.of())
                        .address()
                        .getAddress()
                        .isLoopbackAddress())
                .isTrue();
        assertThatThrownBy(() -> Settings.ofArguments(List.of("--host", "0.0.0.0"), Map.of())
                        .address())
                .hasMessageContaining("needs a bearer token");
        assertThat(Settings.ofArguments(List.of("--host", "0.0.0.0"), Map.of("POSTERRA_TOKEN", TOKEN))
                        .address()
                        .getPort())
                .isEqualTo(8080);
        assertThatThrownBy(() -> Settings.ofArguments(List.of(), Map.of("POSTERRA_TOKEN", "short"))
                        .token())
                .hasMessageContaining("at least 16");
        assertThatThrownBy(() -> restart("--public-url=https://maps.example.org"))
                .hasMessageContaining("needs a bearer token");
        assertThatThrownBy(() -> restart("--allow=*")).hasMessageContaining("the start of a URL");
        assertThatThrownBy(() -> restart("--worker=1")).hasMessageContaining("Did you mean '--workers'");
    }
}
