package org.posterra.server.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.util.concurrent.CountDownLatch;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.posterra.server.order.Folders;
import org.posterra.server.run.Monitor;
import org.posterra.server.run.Outcome;

/** A job that has not ended, or whose end could not be stored. Whichever end comes first stands. */
final class LiveJob implements Monitor {
    private static final Logger LOG = Logger.getLogger(LiveJob.class.getName());

    private final JobStore store;
    private final Clock clock;
    private final Path folder;
    private final Runnable forget;
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile Job job;
    private Runnable abort = () -> {};

    /** {@code forget} is run once the store has the job's end. */
    LiveJob(Job job, Path folder, JobStore store, Clock clock, Runnable forget) {
        this.job = job;
        this.folder = folder;
        this.store = store;
        this.clock = clock;
        this.forget = forget;
    }

    Job job() {
        return job;
    }

    Path folder() {
        return folder;
    }

    Job awaitEnd() throws InterruptedException {
        ended.await();
        return job;
    }

    /** False if it ended while it waited. */
    synchronized boolean start() throws IOException {
        if (!job.hasEnded()) {
            progress(0, "Starting");
            store.save(job);
        }
        return !job.hasEnded();
    }

    /** The folder of a success must already be flushed. */
    synchronized void end(Outcome outcome) {
        end(job.ended(outcome, clock.instant()));
    }

    /** False if it had ended before. */
    synchronized boolean dismiss() {
        return end(job.dismissed(clock.instant()));
    }

    private boolean end(Job last) {
        if (job.hasEnded()) {
            return false;
        }
        try {
            if (last.state() == Job.State.SUCCESSFUL) {
                Path results = Files.move(folder, store.results(job.id()), StandardCopyOption.ATOMIC_MOVE);
                Folders.flushEntries(results.resolve(".."));
            }
            store.save(last);
            job = last;
            forget.run();
        } catch (IOException e) {
            LOG.log(Level.SEVERE, "The end of job " + job.id() + " could not be stored", e);
            job = last.state() == Job.State.SUCCESSFUL
                    ? job.ended(
                            Outcome.failure(500, "The results could not be stored. The server's disk may be full."),
                            clock.instant())
                    : last;
            Folders.delete(store.results(job.id()));
        }
        abort.run();
        ended.countDown();
        return true;
    }

    @Override
    public synchronized void progress(int percent, String task) {
        if (!job.hasEnded()) {
            job = job.running(percent, task, clock.instant());
        }
    }

    @Override
    public boolean isStopped() {
        return job.hasEnded();
    }

    @Override
    public synchronized void onStop(Runnable action) {
        abort = action;
        if (isStopped()) {
            action.run();
        }
    }
}
