package org.posterra.server.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.core.Words;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Folders;
import org.posterra.server.order.Given;
import org.posterra.server.order.Order;
import org.posterra.server.run.Engine;
import org.posterra.server.run.Outcome;
import org.posterra.server.run.Preview;
import org.posterra.server.run.Product;

/** Takes orders, runs a few at a time within the limits, and answers for them until they expire. */
public final class Jobs implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Jobs.class.getName());
    private static final Duration IDLE_BEFORE_REST = Duration.ofMinutes(5);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final JobStore store;
    private final Limits limits;
    private final Fetcher fetcher;
    private final Clock clock;
    private final Map<String, LiveJob> live = new ConcurrentHashMap<>();
    private final BlockingQueue<LiveJob> waiting = new LinkedBlockingQueue<>();
    private final ExecutorService runners;
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, task -> new Thread(task, "posterra-timer"));
    private boolean closed;

    /** Takes over the store. */
    @SuppressWarnings("FutureReturnValueIgnored") // the expiry logs its own failures
    public Jobs(JobStore store, Limits limits, AllowList allowed, Supplier<Engine> engines, Clock clock) {
        this.store = store;
        this.limits = limits;
        this.fetcher = new Fetcher(allowed, limits.bytes());
        this.clock = clock;
        timer.setRemoveOnCancelPolicy(true);
        expire();
        timer.scheduleWithFixedDelay(this::expire, 1, 1, TimeUnit.MINUTES);
        runners = Executors.newFixedThreadPool(limits.workers(), task -> new Thread(task, "posterra-job"));
        for (int k = 0; k < limits.workers(); k++) {
            runners.execute(() -> work(engines.get()));
        }
    }

    public Limits limits() {
        return limits;
    }

    public Draft draft() throws IOException {
        return new Draft(store.scratch());
    }

    /**
     * Queues a job. Unless the order is asynchronous, waits for its end.
     *
     * @param resultsUrl gives the job id and file of a URL that is one of this server's own results
     */
    public Job submit(Draft draft, Order order, Pattern resultsUrl) throws IOException, InterruptedException {
        long copied = 0;
        for (Given given : order.inputs()) {
            Matcher own = resultsUrl.matcher(given.href());
            if (own.matches()) {
                Path result = output(find(own.group(1)), own.group(2));
                copied += Files.size(result);
                if (copied > limits.bytes()) {
                    throw fetcher.tooLarge(given);
                }
                Files.copy(result, draft.folder().resolve(Draft.INPUTS).resolve(given.text()));
            } else if (!given.href().isEmpty()) {
                fetcher.check(given);
            }
        }
        Job accepted = Job.accepted(draft.id(), order, clock.instant());
        LiveJob job = new LiveJob(accepted, draft.folder(), store, clock, () -> live.remove(accepted.id()));
        enqueue(job);
        draft.handOver();
        return order.wishes(Order.Wish.ASYNCHRONOUS) ? accepted : job.awaitEnd();
    }

    private synchronized void enqueue(LiveJob job) throws IOException {
        if (closed
                || live.values().stream().filter(other -> !other.isStopped()).count()
                        >= limits.workers() + limits.queue()) {
            throw new Refusal(
                    503,
                    "ServerBusy",
                    "",
                    "The server is busy: its queue of " + Words.count(limits.queue(), "job")
                            + " is full. Try again shortly.");
        }
        store.save(job.job());
        live.put(job.job().id(), job);
        waiting.add(job);
    }

    public Job find(String id) throws IOException {
        LiveJob job = live.get(id);
        return job != null
                ? job.job()
                : store.find(id)
                        .orElseThrow(() -> new Refusal(
                                404,
                                "InvalidParameterValue",
                                "jobId",
                                "There is no job " + Words.quote(id) + ". It may have expired."));
    }

    public List<Job> list(JobQuery query) throws IOException {
        return store.list(query, clock.instant()).stream()
                .map(stored -> Optional.ofNullable(live.get(stored.id()))
                        .map(LiveJob::job)
                        .orElse(stored))
                .toList();
    }

    /** Stops a job, or removes its results. */
    public Job dismiss(String id) throws IOException {
        LiveJob job = live.get(id);
        if (job != null && job.dismiss()) {
            if (waiting.remove(job)) {
                Folders.delete(job.folder());
            }
            return job.job();
        }
        Job dismissed = find(id).dismissed(clock.instant());
        store.save(dismissed);
        live.remove(id);
        return dismissed;
    }

    /** The folder of a job, which must have succeeded. */
    public Path folder(Job job) {
        if (!job.hasEnded()) {
            throw new Refusal(404, Refusal.NO_CODE, "results", "The job has not ended yet. Ask for its status.");
        }
        if (job.state() != Job.State.SUCCESSFUL) {
            throw job.refusal();
        }
        return store.results(job.id());
    }

    /** A file that the job lists, by its own name or that of its output. */
    public Path output(Job job, String name) {
        Path outputs = folder(job).resolve(Product.OUTPUTS);
        for (Product product : job.outcome().products()) {
            if (name.equals(product.name()) || name.equals(product.file())) {
                return outputs.resolve(product.file());
            }
            if (!name.isEmpty() && name.equals(product.style())) {
                return outputs.resolve(product.style());
            }
        }
        throw Refusal.of(404, "The job has no result " + Words.quote(name) + ".");
    }

    private void work(Engine engine) {
        try {
            while (!runners.isShutdown()) {
                LiveJob job = waiting.poll(IDLE_BEFORE_REST.toSeconds(), TimeUnit.SECONDS);
                if (job == null) {
                    engine.rest();
                } else {
                    run(job, engine);
                }
            }
        } catch (InterruptedException closing) {
            LOG.fine("A runner was told to stop");
        } finally {
            engine.rest();
        }
    }

    private void run(LiveJob job, Engine engine) {
        Outcome late = Outcome.failure(
                413,
                "The job passed the limit of " + Words.count(limits.runTime().toSeconds(), "second")
                        + ". Make it smaller, or ask the operator to raise --max-seconds.");
        Future<?> deadline =
                timer.schedule(() -> job.end(late), limits.runTime().toMillis(), TimeUnit.MILLISECONDS);
        try {
            if (job.start()) {
                Order order = job.job().order();
                fetcher.fetchAll(order, job.folder(), job);
                Outcome outcome = engine.run(order, job.folder(), job);
                if (outcome.status() == Outcome.SUCCEEDED) {
                    keepOnlyResults(job.folder(), order);
                }
                job.end(outcome);
            }
        } catch (Refusal refusal) {
            job.end(Outcome.failure(refusal.status(), refusal.text()));
        } catch (IOException | RuntimeException | Error e) {
            // Whatever went wrong, the job must end and the runner must live.
            LOG.log(
                    job.isStopped() ? Level.FINE : Level.SEVERE,
                    "Job " + job.job().id() + " failed",
                    e);
            job.end(Outcome.failure(500, "The server could not run the job. Its log has the details."));
        } finally {
            deadline.cancel(false);
            Folders.delete(job.folder());
        }
    }

    private static void keepOnlyResults(Path folder, Order order) throws IOException {
        for (Path part : Folders.list(folder)) {
            if (!part.endsWith(Product.OUTPUTS)
                    && !part.endsWith(Preview.FILE)
                    && !(part.endsWith(Draft.INPUTS) && order.wishes(Order.Wish.LINEAGE))) {
                Folders.delete(part);
            }
        }
        Folders.flushTree(folder);
    }

    private void expire() {
        try {
            store.expire(clock.instant().minus(limits.keep()));
        } catch (IOException | RuntimeException e) {
            LOG.log(Level.WARNING, "Old results could not be removed", e);
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (this) {
            closed = true;
        }
        waiting.clear();
        live.values().forEach(job -> job.end(JobStore.cutOff()));
        runners.shutdownNow();
        try (store) {
            runners.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            timer.shutdownNow();
        }
    }
}
