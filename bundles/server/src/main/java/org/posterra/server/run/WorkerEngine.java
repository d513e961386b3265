package org.posterra.server.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.posterra.core.json.Json;
import org.posterra.server.io.Disk;
import org.posterra.server.io.Folders;
import org.posterra.server.order.Order;

/**
 * Runs jobs in a JVM of their own, which is kept for the next. A job that exhausts its heap or crashes takes only that
 * JVM with it, and one that is stopped is killed, whatever it is doing.
 */
public final class WorkerEngine implements Engine {
    /** How a JVM ends under {@code -XX:+ExitOnOutOfMemoryError}. */
    private static final int OUT_OF_MEMORY = 3;

    private static final int PATIENCE_SECONDS = 5;

    private final Function<Path, List<String>> command;
    private final Path scratch;
    private @Nullable Running running;

    private record Running(Process process, BufferedReader lines, Path temporary) {}

    /** {@code command} gives the words that start a {@link Worker} whose temporary files go to a folder. */
    public WorkerEngine(Function<Path, List<String>> command, Path scratch) {
        this.command = command;
        this.scratch = scratch;
    }

    @Override
    public Outcome run(Order order, Path folder, Monitor monitor) throws IOException {
        Running worker = worker();
        Files.writeString(folder.resolve(Worker.ORDER), Json.write(order.toJson()));
        monitor.onStop(() -> worker.process.toHandle().destroyForcibly());
        Optional<Outcome> done = Optional.empty();
        boolean diskFull;
        try {
            done = follow(worker, folder, monitor);
            diskFull = Disk.isFull(scratch);
        } finally {
            monitor.onStop(() -> {});
            if (done.isEmpty() || monitor.isStopped()) {
                rest();
            }
        }
        if (done.isPresent() || diskFull) {
            return done.orElseGet(Outcome::diskFull);
        }
        return !worker.process.isAlive() && worker.process.exitValue() == OUT_OF_MEMORY
                ? Execution.outOfMemory()
                : Outcome.failure(
                        500,
                        "The job's worker was killed or crashed, perhaps for want of memory. Try again, or make the job smaller.");
    }

    private static Optional<Outcome> follow(Running worker, Path folder, Monitor monitor) throws IOException {
        OutputStream orders = worker.process.getOutputStream();
        orders.write((folder.toAbsolutePath() + "\n").getBytes(UTF_8));
        orders.flush();
        for (String line = worker.lines.readLine(); line != null; line = worker.lines.readLine()) {
            if (line.startsWith(Worker.DONE)) {
                return Optional.of(
                        Outcome.fromJson(Json.parse(URLDecoder.decode(line.substring(Worker.DONE.length()), UTF_8))));
            }
            if (line.startsWith(Worker.PROGRESS)) {
                String[] words = line.split(" ", 3);
                monitor.progress(Integer.parseInt(words[1]), URLDecoder.decode(words[2], UTF_8));
            }
        }
        // It is on its way out, and its exit status says why.
        awaitEnd(worker.process);
        return Optional.empty();
    }

    private Running worker() throws IOException {
        if (running != null && running.process.isAlive()) {
            return running;
        }
        rest();
        Path temporary = Files.createTempDirectory(scratch, "worker");
        ProcessBuilder builder =
                new ProcessBuilder(command.apply(temporary)).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().remove("POSTERRA_TOKEN");
        Process process = builder.start();
        running = new Running(process, process.inputReader(UTF_8), temporary);
        return running;
    }

    @Override
    public void rest() {
        if (running != null) {
            awaitEnd(running.process.destroyForcibly());
            Folders.delete(running.temporary);
            running = null;
        }
    }

    private static void awaitEnd(Process process) {
        try {
            process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
