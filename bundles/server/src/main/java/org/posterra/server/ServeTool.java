package org.posterra.server;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.geotools.process.ProcessFactory;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.posterra.core.InputException;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.run.Worker;
import org.posterra.server.run.WorkerEngine;

/** {@code posterra serve}, in the standalone launcher. With the sole argument {@code --worker}, one of its workers. */
@Component(property = "posterra.command=serve")
public final class ServeTool implements ToolProvider {
    private static final String WORKER = "--worker";
    /** Held, since a logger that nothing refers to forgets its handler. */
    private static final Logger LOG = Logger.getLogger("org.posterra.server");

    @Reference(policy = ReferencePolicy.DYNAMIC)
    private final List<ProcessFactory> factories = new CopyOnWriteArrayList<>();

    private final BundleContext context;

    @Activate
    public ServeTool(BundleContext context) {
        this.context = context;
    }

    @Override
    public String name() {
        return "serve";
    }

    @Override
    public int run(PrintWriter out, PrintWriter err, String... args) {
        List<String> words = List.of(args);
        // The launcher silences the libraries' logs, but a server's own faults must be seen.
        if (Logger.getLogger("").getHandlers().length == 0) {
            LOG.addHandler(new LogLines(err));
        }
        try {
            if (words.contains("--help") || words.contains("-h")) {
                out.println(Settings.help());
            } else if (words.equals(List.of(WORKER))) {
                Worker.serve(new Offerings(factories), out);
            } else {
                serve(Settings.ofArguments(words, System.getenv()), out);
            }
            return 0;
        } catch (InputException e) {
            err.println("error: " + e.getMessage());
            return 2;
        } catch (IOException | BundleException | InterruptedException e) {
            err.println("error: The server cannot run: " + e);
            return 1;
        } catch (RuntimeException | Error e) {
            // Thrown on, it would leave a JVM that other threads keep alive and that does not listen.
            err.println("error: The server cannot run.");
            e.printStackTrace(err);
            return 1;
        }
    }

    private void serve(Settings settings, PrintWriter out) throws IOException, BundleException, InterruptedException {
        InetSocketAddress address = settings.address();
        Function<Path, List<String>> worker = workerCommand(settings);
        Jetty.checkFree(address);
        Service service = Service.open(
                settings, new Offerings(factories), scratch -> new WorkerEngine(worker, scratch), Clock.systemUTC());
        CountDownLatch stopped = new CountDownLatch(1);
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            try {
                                service.close();
                            } catch (IOException e) {
                                LOG.log(Level.WARNING, "The job store was not closed cleanly", e);
                            }
                            stopped.countDown();
                        },
                        "posterra-stop"));
        service.register(context);
        int port = Jetty.start(
                context,
                address,
                settings.limits().workers() + settings.limits().queue());
        String host = address.getAddress().getHostAddress();
        out.println(
                "Posterra is serving at http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + "/");
        stopped.await();
    }

    private static Function<Path, List<String>> workerCommand(Settings settings) {
        List<String> options = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + settings.jobMebibytes() + "m",
                // A young generation that is reused stays in the cache; one that keeps growing meets fresh pages.
                "-XX:MaxNewSize=" + Math.min(192, settings.jobMebibytes() / 3) + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData"));
        // Throughput matters here and pauses do not. Java refuses two choices of collector.
        if (Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")
                .noneMatch(name -> System.getenv().getOrDefault(name, "").matches("(?s).*-XX:\\+Use\\w*GC.*"))) {
            options.add("-XX:+UseParallelGC");
        }
        for (String name : List.of("posterra.threads", "posterra.debug")) {
            Optional.ofNullable(System.getProperty(name)).ifPresent(value -> options.add("-D" + name + "=" + value));
        }
        options.add("-Dposterra.maxCells=" + settings.mostCells());
        return temporary -> Stream.concat(
                        options.stream(),
                        Stream.of(
                                "-Djava.io.tmpdir=" + temporary,
                                "-jar",
                                System.getProperty("posterra.launcher"),
                                "serve",
                                WORKER))
                .toList();
    }
}
