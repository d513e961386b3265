package org.posterra.server;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Handler;
import java.util.logging.LogRecord;

/** Writes the log, a line for each record. If nothing reads it, lines are dropped and counted: no request waits. */
final class LogLines extends Handler {
    private static final int MOST_WAITING = 10_000;

    private final PrintWriter out;
    private final AtomicLong dropped = new AtomicLong();
    private final ThreadPoolExecutor writer = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MOST_WAITING),
            task -> new Thread(task, "posterra-log"),
            (task, full) -> dropped.incrementAndGet());

    LogLines(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void publish(LogRecord record) {
        StringWriter line = new StringWriter()
                .append(record.getInstant().truncatedTo(ChronoUnit.MILLIS) + " " + record.getLevel() + " ")
                .append(record.getMessage() + System.lineSeparator());
        if (record.getThrown() != null) {
            record.getThrown().printStackTrace(new PrintWriter(line));
        }
        writer.execute(() -> {
            long missed = dropped.getAndSet(0);
            if (missed > 0) {
                out.println(missed + " lines of the log were dropped.");
            }
            out.append(line.toString()).flush();
        });
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        writer.shutdown();
        try {
            writer.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
