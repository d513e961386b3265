package org.posterra.server.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.core.Words;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Disk;
import org.posterra.server.io.Folders;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Given;
import org.posterra.server.order.Order;
import org.posterra.server.preview.Preview;
import org.posterra.server.run.Engine;
import org.posterra.server.run.Outcome;
import org.posterra.server.run.Product;

/** Takes orders, runs a few at a time within the limits, and answers for them until they expire. */
public final class Jobs implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Jobs.class.getName());
    private static final Duration IDLE_BEFORE_REST = Duration.ofMinutes(5);
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration BETWEEN_LOOKS_AT_CLIENT = Duration.ofMillis(200);
    private static final int MOST_LOOKS = 16;

    private final JobStore store;
    private final Limits limits;
    private final Fetcher fetcher;
    private final Clock clock;
    private final Map<String, LiveJob> live = new ConcurrentHashMap<>();
    private final BlockingQueue<LiveJob> waiting = new LinkedBlockingQueue<>();
    /** The page's looks at files have a worker of their own, so that they never wait for a fit. */
    private final BlockingQueue<LiveJob> waitingLooks = new LinkedBlockingQueue<>();

    private final ExecutorService runners;
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, task -> new Thread(task, "posterra-timer"));
    private boolean closed;

    /** Takes over the store. */
    @SuppressWarnings("FutureReturnValueIgnored") // the expiry logs its own failures
    public Jobs(JobStore store, Limits limits, AllowList allowed, Supplier<Engine> engines, Clock clock) {
        this.store = store;
        this.limits = limits;
        this.fetcher = new Fetcher(allowed, limits.bytes(), timer, clock);
        this.clock = clock;
        timer.setRemoveOnCancelPolicy(true);
        expire();
        timer.scheduleWithFixedDelay(this::expire, 1, 1, TimeUnit.MINUTES);
        runners = Executors.newCachedThreadPool(task -> new Thread(task, "posterra-job"));
        for (int k = 0; k < limits.workers(); k++) {
            runners.execute(() -> work(waiting, engines.get()));
        }
        runners.execute(() -> work(waitingLooks, engines.get()));
    }

    public Limits limits() {
        return limits;
    }

    public Draft draft() throws IOException {
        return new Draft(store.scratch());
    }

    /**
     * Queues a job. Unless the order is asynchronous, waits for its end, or dismisses it if the client leaves.
     *
     * @param resultsUrl gives the job id and file of a URL that is one of this server's own results
     */
    public Job submit(Draft draft, Order order, Pattern resultsUrl, BooleanSupplier clientHasLeft)
            throws IOException, InterruptedException {
        requireRoom();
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
        LiveJob job = newJob(draft, order);
        Job accepted = job.job();
        enqueue(job);
        draft.handOver();
        if (order.wishes(Order.Wish.ASYNCHRONOUS)) {
            return accepted;
        }
        while (!job.endsWithin(BETWEEN_LOOKS_AT_CLIENT)) {
            if (clientHasLeft.getAsBoolean()) {
                dismiss(accepted.id());
            }
        }
        return job.job();
    }

    /** Keeps a file as the only result of a job that needs no worker, so that other jobs can refer to it. */
    public Job keep(Path file) throws IOException {
        Product product = new Product("file", "A file from the page.", "application/octet-stream", true, "file", "");
        Order order = new Order("page:File", "Keep a file", "1.0.0", List.of(), List.of(), Set.of(), List.of());
        requireRoom();
        try (Draft draft = draft()) {
            Files.move(
                    file,
                    Files.createDirectory(draft.folder().resolve(Product.OUTPUTS))
                            .resolve(product.file()));
            keepOnlyResults(draft.folder(), order);
            LiveJob job = newJob(draft, order);
            store.add(job.job(), order);
            job.end(new Outcome(Outcome.SUCCEEDED, "Done.", List.of(product), List.of()));
            return job.job();
        }
    }

    private LiveJob newJob(Draft draft, Order order) {
        Job accepted = Job.accepted(draft.id(), order.process(), clock.instant());
        return new LiveJob(accepted, order, draft.folder(), store, clock, () -> live.remove(accepted.id()));
    }

    /** Why the disk can take no new job, if it cannot. No result is ever dropped to make room. */
    public Optional<Refusal> lackOfRoom() {
        if (store.resultBytes() >= limits.disk()) {
            return Optional.of(
                    Refusal.noRoom(
                            "The server's results have reached the limit of " + (limits.disk() >> 20)
                                    + " MiB. Dismiss jobs whose results are no longer needed, wait until some expire, or ask the operator to raise --max-disk."));
        }
        return Disk.isFull(store.scratch()) ? Optional.of(Refusal.noRoom(Disk.FULL)) : Optional.empty();
    }

    private void requireRoom() {
        Optional<Refusal> lack = lackOfRoom();
        if (lack.isPresent()) {
            throw lack.get();
        }
    }

    private synchronized void enqueue(LiveJob job) throws IOException {
        boolean look = Offerings.isForPage(job.order().process());
        long alike = live.values().stream()
                .filter(other -> Offerings.isForPage(other.order().process()) == look)
                .count();
        int places = look ? MOST_LOOKS - 1 : limits.queue();
        if (closed || alike >= (look ? 1 : limits.workers()) + places) {
            throw new Refusal(
                    503,
                    "ServerBusy",
                    "",
                    "The server is busy: its queue of " + Words.count(places, "job") + " is full. Try again shortly.");
        }
        store.add(job.job(), job.order());
        live.put(job.job().id(), job);
        queueOf(job.order()).add(job);
    }

    private BlockingQueue<LiveJob> queueOf(Order order) {
        return Offerings.isForPage(order.process()) ? waitingLooks : waiting;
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

    public Order order(Job job) throws IOException {
        return store.order(job.id());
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
            if (queueOf(job.order()).remove(job)) {
                Folders.delete(job.folder());
            }
            return job.job();
        }
        Job dismissed = find(id).dismissed(clock.instant());
        store.abandon(dismissed);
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
        if (!Files.isDirectory(store.results(job.id()))) {
            // The server stopped between removing the files and writing the row.
            throw job.dismissed(clock.instant()).refusal();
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

    private void work(BlockingQueue<LiveJob> queue, Engine engine) {
        try {
            while (!runners.isShutdown()) {
                LiveJob job = queue.poll(IDLE_BEFORE_REST.toSeconds(), TimeUnit.SECONDS);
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
                504,
                "The job passed the limit of " + Words.count(limits.runTime().toSeconds(), "second")
                        + ". Make it smaller, or ask the operator to raise --max-seconds.");
        Future<?> deadline =
                timer.schedule(() -> job.end(late), limits.runTime().toMillis(), TimeUnit.MILLISECONDS);
        try {
            if (job.start()) {
                Order order = job.order();
                fetcher.fetchAll(job);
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
            job.end(Outcome.fault(e, store.scratch()));
        } finally {
            deadline.cancel(false);
            Folders.delete(job.folder());
        }
    }

    private static void keepOnlyResults(Path folder, Order order) throws IOException {
        for (Path part : Folders.list(folder)) {
            if (!part.endsWith(Product.OUTPUTS)
                    && !Preview.FILES.contains(String.valueOf(part.getFileName()))
                    && !(part.endsWith(Draft.INPUTS) && order.wishes(Order.Wish.LINEAGE))) {
                Folders.delete(part);
            }
        }
        Folders.flushTree(folder);
    }

    private void expire() {
        try {
            store.tidy(clock.instant().minus(limits.keep()));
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
        waitingLooks.clear();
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
