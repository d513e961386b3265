package org.posterra.server.job;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.posterra.server.order.Order;
import org.posterra.server.run.Monitor;
import org.posterra.server.run.Outcome;

/** A job that has not ended. Whichever end comes first stands. */
final class LiveJob implements Monitor {
    private static final Logger LOG = Logger.getLogger(LiveJob.class.getName());

    private final JobStore store;
    private final Clock clock;
    private final Order order;
    private final Path folder;
    private final Runnable forget;
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile Job job;
    private Runnable abort = () -> {};

    /** {@code forget} is run once the store has the job's end. */
    LiveJob(Job job, Order order, Path folder, JobStore store, Clock clock, Runnable forget) {
        this.job = job;
        this.order = order;
        this.folder = folder;
        this.store = store;
        this.clock = clock;
        this.forget = forget;
    }

    Job job() {
        return job;
    }

    Order order() {
        return order;
    }

    Path folder() {
        return folder;
    }

    boolean endsWithin(Duration time) throws InterruptedException {
        return ended.await(time.toMillis(), TimeUnit.MILLISECONDS);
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
        job = stored(last);
        forget.run();
        LOG.info(String.format(
                Locale.ROOT,
                "job %s %s %s %d %d ms",
                job.id(),
                job.process(),
                job.state().label(),
                job.outcome().status(),
                Duration.between(job.created(), clock.instant()).toMillis()));
        abort.run();
        ended.countDown();
        return true;
    }

    private Job stored(Job last) {
        if (last.state() != Job.State.SUCCESSFUL) {
            store.abandon(last);
            return last;
        }
        try {
            store.keep(last, folder);
            return last;
        } catch (IOException e) {
            LOG.log(Level.SEVERE, "The results of job " + job.id() + " could not be stored", e);
            return stored(job.ended(Outcome.fault(e, store.scratch()), clock.instant()));
        }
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
