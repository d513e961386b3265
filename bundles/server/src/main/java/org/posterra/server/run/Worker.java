package org.posterra.server.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.posterra.core.json.Json;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.order.Order;

/**
 * The loop of a worker's JVM. A line on standard input names a job's folder; lines on standard output give its
 * progress and its outcome, which thus arrives even if the disk is full. The order is a file in the folder.
 */
public final class Worker implements Monitor {
    static final String ORDER = "order.json";
    static final String PROGRESS = "progress ";
    static final String DONE = "done ";

    private final PrintWriter out;

    private Worker(PrintWriter out) {
        this.out = out;
    }

    /** Runs jobs until the server goes. */
    public static void serve(Offerings offerings, PrintWriter out) throws IOException, InterruptedException {
        BlockingQueue<Path> folders = new LinkedBlockingQueue<>();
        Thread listening = new Thread(
                () -> {
                    try {
                        new BufferedReader(new InputStreamReader(System.in, UTF_8))
                                .lines()
                                .map(Path::of)
                                .forEach(folders::add);
                    } finally {
                        // The pipe closes even if the server is killed, and its job must not run on.
                        Runtime.getRuntime().halt(0);
                    }
                },
                "posterra-orders");
        listening.start();
        while (listening.isAlive()) {
            Path folder = folders.take();
            Order order = Order.fromJson(Json.parse(Files.readString(folder.resolve(ORDER))));
            Outcome outcome = Execution.run(offerings, order, folder, new Worker(out));
            out.println(DONE + URLEncoder.encode(Json.write(outcome.toJson()), UTF_8));
        }
    }

    @Override
    public void progress(int percent, String task) {
        out.println(PROGRESS + percent + " " + URLEncoder.encode(task, UTF_8));
    }

    /** A worker is not asked to stop; it is killed. */
    @Override
    public boolean isStopped() {
        return false;
    }

    @Override
    public void onStop(Runnable action) {}
}
