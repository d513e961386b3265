package org.posterra.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The zip, unpacked outside the checkout and run through its own script. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class ZipIT {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();
    private static final String SURFACE = "\"response\": \"injuries\", \"trials\": \"crashes\", \"cellSize\": ";

    @TempDir
    static Path home;

    private static Path root;

    private final List<Process> started = new ArrayList<>();
    private String base;

    @BeforeAll
    static void unzip() throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(
                        Path.of(System.getProperty("zip")), Map.of("enablePosixFileAttributes", true));
                Stream<Path> entries = Files.walk(zip.getPath("/"))) {
            for (Path entry : entries.filter(Files::isRegularFile).toList()) {
                Path file = home.resolve("my tools" + entry);
                Files.createDirectories(file.getParent());
                Files.setPosixFilePermissions(Files.copy(entry, file), Files.getPosixFilePermissions(entry));
                root = home.resolve("my tools").resolve(entry.getName(0).toString());
            }
        }
    }

    @AfterEach
    void stopAll() throws InterruptedException {
        for (Process process : started) {
            process.destroy();
            process.waitFor();
        }
    }

    private Process posterra(String... words) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(root.resolve("posterra").toString()), Stream.of(words))
                                .toList())
                .directory(home.toFile())
                .redirectErrorStream(true);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        // A killed server leaves its temporary files behind.
        builder.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + home);
        builder.environment().remove("POSTERRA_TOKEN");
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private Process serve(String... flags) throws IOException {
        Process server = posterra(Stream.concat(Stream.of("serve", "--port=0", "--workers=1"), Stream.of(flags))
                .toArray(String[]::new));
        base = server.inputReader()
                .lines()
                .filter(line -> line.startsWith("Posterra is serving at http://127.0.0.1:"))
                .findFirst()
                .orElseThrow()
                .replaceAll(".* ", "");
        return server;
    }

    private HttpResponse<byte[]> send(String method, String path, String body, String prefer) throws Exception {
        return CLIENT.send(
                HttpRequest.newBuilder(URI.create(base + path))
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .header("Prefer", prefer)
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }

    private HttpResponse<byte[]> surface(int cellSize, String prefer) throws Exception {
        String data = Files.readString(root.resolve("examples/crashes.geojson"));
        return send(
                "POST",
                "processes/posterra:Surface/execution",
                "{\"inputs\": {\"data\": " + data + ", " + SURFACE + cellSize + "}, \"outputs\": {\"mean\": {}}}",
                prefer);
    }

    private static String jobOf(HttpResponse<byte[]> response) {
        return response.headers()
                .firstValue("Location")
                .or(() -> response.headers().firstValue("Link"))
                .orElseThrow()
                .replaceAll(".*/(jobs/\\w+).*", "$1");
    }

    private String status(String job) throws Exception {
        return new String(send("GET", job, "", "none").body(), UTF_8);
    }

    /** Starts a long job, and waits until its worker is well into it. */
    private String busyJob() throws Exception {
        String job = jobOf(surface(6, "respond-async"));
        while (status(job).contains("\"progress\": 0,")) {
            assertThat(status(job)).doesNotContain("finished");
            Thread.sleep(20);
        }
        return job;
    }

    @Test
    void theServersBundlesResolve() throws Exception {
        serve("--data-dir=quick");

        assertThat(send("GET", "processes", "", "none").body()).asString().contains("posterra:Surface");
    }

    @Test
    @EnabledIfSystemProperty(named = "slow.tests", matches = "true")
    void theServerGivesTheCommandLinesRasterAndKeepsItThroughAKill() throws Exception {
        Process command = posterra(
                "surface",
                "--data=" + root.resolve("examples/crashes.geojson"),
                "--response=injuries",
                "--trials=crashes",
                "--cell-size=200",
                "--out=out");
        assertThat(command.getInputStream()).asString(UTF_8).contains("spde.range");
        assertThat(command.waitFor()).isZero();
        Process server = serve("--data-dir=killed");
        HttpResponse<byte[]> mean = surface(200, "none");
        assertThat(home.resolve("out/mean.tif")).hasBinaryContent(mean.body());

        String cutOff = busyJob();
        ProcessHandle worker = server.children().findFirst().orElseThrow();
        server.destroyForcibly().waitFor();
        serve("--data-dir=killed");

        assertThat(send("GET", jobOf(mean) + "/results", "", "none").body()).isEqualTo(mean.body());
        assertThat(status(cutOff)).contains("\"failed\"", "The server stopped before the job ended");
        // An orphan that nothing has reaped yet still has a handle, but no command.
        assertThat(worker.info().arguments()).isEmpty();
    }

    @Test
    @EnabledIfSystemProperty(named = "slow.tests", matches = "true")
    void dismissingKillsTheWorkerAndAnOversizedJobEndsOnlyItself() throws Exception {
        Process server = serve("--data-dir=limited");
        String job = busyJob();
        ProcessHandle worker = server.children().findFirst().orElseThrow();
        assertThat(send("DELETE", job, "", "none").body()).asString().contains("\"dismissed\"");
        assertThat(worker.onExit()).succeedsWithin(Duration.ofSeconds(2));
        assertThat(surface(1, "none").body()).asString().contains("the limit is 25000000", "'cellSize'");

        Process second = posterra("serve", "--port=0", "--data-dir=limited");
        assertThat(second.getInputStream()).asString(UTF_8).contains("Another server");
        assertThat(second.waitFor()).isEqualTo(2);

        serve("--data-dir=small", "--job-memory=96");
        HttpResponse<byte[]> oversized = send(
                "POST",
                "processes/posterra:Mesh/execution",
                "{\"inputs\": {\"crs\": \"none\", \"data\": \"x,y\\n" + "1,2\\n3,5\\n4,1\\n".repeat(1_000_000) + "\"}}",
                "none");
        assertThat(oversized.body()).asString().contains("ran out of memory");
        assertThat(oversized.statusCode()).isEqualTo(413);
        assertThat(send(
                                "POST",
                                "processes/posterra:Mesh/execution",
                                "{\"inputs\": {\"crs\": \"none\", \"data\": \"x,y\\n1,2\\n3,5\\n4,1\\n9,9\"}}",
                                "none")
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void everyLibraryHasItsNoticeAndWindowsItsLauncher() throws IOException {
        try (Stream<Path> files = Files.walk(root.resolve("lib"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(file -> file.getFileName().toString().replace(".jar", ""))
                            .filter(name -> !name.matches("launcher|org\\.posterra\\.\\w+")))
                    .hasSizeGreaterThan(10)
                    .allSatisfy(name -> assertThat(root.resolve("THIRD-PARTY-NOTICES.txt"))
                            .content()
                            .contains(name));
        }
        assertThat(root.resolve("posterra.cmd")).content().contains("lib\\launcher.jar\" %*\r\n");
    }
}
