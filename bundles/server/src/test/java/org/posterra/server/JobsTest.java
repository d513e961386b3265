package org.posterra.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Proxy;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.server.io.Folders;
import org.posterra.server.job.JobStore;
import org.sqlite.SQLiteConfig;

class JobsTest extends WithServer {
    private static final String WAIT = DATA + ", 'action': 'wait'";

    @Test
    void aFullQueueRefusesUntilAJobIsDismissed() throws Exception {
        restart("--workers=1", "--queue=1");
        String running = submit(WAIT);
        factory.waiting.acquire();
        String queued = submit(WAIT);

        Reply busy = echo(DATA);
        busy.assertRefused(503, "queue of 1 job is full");
        assertThat(busy.header("Retry-After")).isNotEmpty();
        assertThat(post("/wps", wps(input("data", "<wps:ComplexData>" + CSV + "</wps:ComplexData>"), ""))
                        .at("//@exceptionCode"))
                .isEqualTo("ServerBusy");
        assertThat(dismiss(queued).json().text("status")).isEqualTo("dismissed");
        assertThat(dismiss(running).json().text("status")).isEqualTo("dismissed");
        factory.cancelled.acquire();

        assertThat(echo(DATA).status()).isEqualTo(200);
        assertThat(factory.waiting.availablePermits())
                .as("runs of the queued job")
                .isZero();
        assertThat(get("/wps" + running).at("//ProcessFailed//ExceptionText")).contains("dismissed");
    }

    @Test
    void aJobThatPassesALimitFailsAlone() throws Exception {
        echo(DATA + ", 'action': 'exhaust'").assertRefused(413, "out of memory");
        assertThat(echo(DATA).status()).isEqualTo(200);

        restart("--max-seconds=1");
        echo(WAIT).assertRefused(504, "limit of 1 second");
        factory.cancelled.acquire();
    }

    @Test
    void aLargeRequestIsRefusedWhetherOrNotItStatesItsLength() throws Exception {
        restart("--max-request=1");
        byte[] large = new byte[(1 << 20) + 1];

        send("POST", "/processes/echo/execution", HttpRequest.BodyPublishers.ofByteArray(large))
                .assertRefused(413, "1 MiB");
        assertThat(send("POST", "/wps", HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)))
                        .at("//@exceptionCode"))
                .isEqualTo("FileSizeExceeded");
        echo(DATA + ", 'text': [" + "'a',".repeat(1000) + "'a']").assertRefused(413, "1000 input values");
        assertThat(folder.resolve("data/scratch")).isEmptyDirectory();
    }

    @Test
    void resultsLastUntilTheyAreDismissedOrExpire() throws Exception {
        String kept = submit(DATA);
        String dismissed = submit(DATA);
        awaitEnd(kept);
        awaitEnd(dismissed);
        byte[] result = get(kept + "/results").bytes();
        dismiss(dismissed);

        clock = Clock.offset(Clock.systemUTC(), Duration.ofHours(167));
        restart();
        assertThat(get(kept + "/results").bytes()).isEqualTo(result);
        get(dismissed + "/results").assertRefused(410, "dismissed");
        assertThat(Folders.list(folder.resolve("data/results"))).hasSize(1);

        clock = Clock.offset(Clock.systemUTC(), Duration.ofHours(169));
        restart();
        get(kept).assertRefused(404, "no-such-job");
        assertThat(folder.resolve("data/results")).isEmptyDirectory();
    }

    @Test
    void theLimitOnTheDiskRefusesNewJobsAndDropsNoResult() throws Exception {
        restart("--max-disk=1");
        echo(DATA + ", 'action': 'fill'").assertRefused(507, "disk is full");
        JsonObject large = post("/page/files", "a".repeat(1 << 20)).json();

        restart("--max-disk=1");
        echo(DATA).assertRefused(507, "limit of 1 MiB", "--max-disk");
        assertThat(post("/wps", wps(input("data", "<wps:ComplexData>" + CSV + "</wps:ComplexData>"), ""))
                        .at("//@exceptionCode"))
                .isEqualTo("NotEnoughStorage");
        assertThat(get("/health").json().text("status")).isEqualTo("disk-full");
        assertThat(get("/jobs/" + large.text("jobID") + "/results/file").bytes())
                .hasSize(1 << 20);
        dismiss("/jobs/" + large.text("jobID"));
        assertThat(echo(DATA).status()).isEqualTo(200);
    }

    private void alterStore(String sql) throws Exception {
        stop();
        try (Connection database =
                new SQLiteConfig().createConnection("jdbc:sqlite:" + folder.resolve("data/jobs.sqlite"))) {
            database.createStatement().execute(sql);
        }
    }

    @Test
    void dismissingFreesTheFilesEvenIfTheStoreCannotBeWritten() throws Exception {
        String job = submit(DATA);
        awaitEnd(job);
        alterStore("CREATE TRIGGER no_room BEFORE UPDATE ON job BEGIN SELECT RAISE(FAIL, 'no room'); END");
        restart();

        assertThat(dismiss(job).status()).isEqualTo(200);
        assertThat(folder.resolve("data/results")).isEmptyDirectory();
        assertThat(get(job).json().text("status")).isEqualTo("dismissed");
        restart();
        get(job + "/results").assertRefused(410, "dismissed");
    }

    @Test
    void literalTextIsLimitedAndListingOrExpiryReadsNoRequest() throws Exception {
        String value = "'" + "a".repeat(40_000) + "'";
        echo(DATA + ", 'text': [" + String.join(",", value, value, value) + "]")
                .assertRefused(413, "text", "100000 characters in all");
        awaitEnd(submit(DATA + ", 'text': [" + value + "," + value + "]"));
        awaitEnd(submit(DATA));
        alterStore(
                "UPDATE job SET request = 'unreadable', finished = nullif(finished, (SELECT max(finished) FROM job))");

        clock = Clock.offset(Clock.systemUTC(), Duration.ofHours(169));
        restart();
        assertThat(get("/jobs").json().objects("jobs"))
                .singleElement()
                .satisfies(job -> assertThat(job.text("status")).isEqualTo("failed"));
    }

    @Test
    void aStartThatFailsWithAnErrorReturnsAStatus() {
        BundleContext exhausted = (BundleContext) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {BundleContext.class}, (proxy, method, arguments) -> {
                    throw new OutOfMemoryError("Java heap space");
                });
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);

        assertThat(new ServeTool(exhausted).run(out, out, "--port=0", "--data-dir=" + folder.resolve("other")))
                .isOne();
        assertThat(text.toString()).contains("The server cannot run", "Java heap space");
    }

    /** The fixture is the folder of a server that was killed during its third job. Its data are simulated. */
    @Test
    void aStoreOfFormatVersion1Opens() throws Exception {
        stop();
        Folders.delete(folder.resolve("data"));
        Path fixture = Path.of(JobsTest.class.getResource("/store-v1").toURI());
        try (Stream<Path> files = Files.walk(fixture)) {
            for (Path file : files.toList()) {
                Files.copy(
                        file,
                        folder.resolve("data").resolve(fixture.relativize(file).toString()));
            }
        }
        restart("--keep-hours=1000000");

        List<JsonObject> jobs = get("/jobs").json().objects("jobs");
        assertThat(jobs).extracting(job -> job.text("status")).containsExactly("failed", "failed", "successful");
        assertThat(jobs.get(0).text("message")).contains("The server stopped before the job ended");
        assertThat(jobs.get(1).text("message")).contains("'missing'");
        Reply status = get("/wps/jobs/" + jobs.get(2).text("jobID"));
        assertThat(status.at("//Process/Identifier")).isEqualTo("posterra:Moran");
        assertThat(get(status.at("//Output/Reference/@href")).text()).contains("moran.I");
    }

    @Test
    void aFolderThatIsNotOursToUseIsLeftAlone() throws Exception {
        Path data = folder.resolve("data");
        assertThatThrownBy(() -> JobStore.open(data, Instant.now())).hasMessageContaining("Another server");
        assertThatThrownBy(() -> JobStore.open(folder, Instant.now())).hasMessageContaining("holds other files");
        alterStore("PRAGMA user_version = 2");
        assertThatThrownBy(this::restart).hasMessageContainingAll("format version 2", "Upgrade");
        Files.writeString(data.resolve("jobs.sqlite"), "not a database, and long enough to be taken for one".repeat(9));
        assertThatThrownBy(this::restart).isInstanceOf(InputException.class).hasMessageContaining("Restore it");
        assertThat(data.resolve("jobs.sqlite")).content().startsWith("not a database");
    }
}
