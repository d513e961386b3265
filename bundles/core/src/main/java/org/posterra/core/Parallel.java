package org.posterra.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Parallel loops whose results do not depend on the number of threads: each index is computed alone and results are
 * handed over in index order. The system property {@code posterra.threads} limits the threads; the default is all
 * cores.
 */
public final class Parallel {
    private static final ThreadLocal<Boolean> INSIDE_LOOP = ThreadLocal.withInitial(() -> false);

    private static final int RUN = 4096;

    private Parallel() {}

    /** How many threads a loop started here would use. A loop inside another runs on its caller's thread. */
    public static int threads() {
        int cores = Runtime.getRuntime().availableProcessors();
        return INSIDE_LOOP.get() ? 1 : Math.max(1, Integer.getInteger("posterra.threads", cores));
    }

    /** The values of {@code task} at 0 to {@code count - 1}, in that order. */
    public static <T> List<T> map(int count, IntFunction<T> task) {
        Map<Integer, T> results = new ConcurrentHashMap<>();
        forEach(count, i -> results.put(i, task.apply(i)));
        return List.copyOf(new TreeMap<>(results).values());
    }

    /** As {@link #map}, giving each index a random stream of its own. */
    public static <T> List<T> seeded(
            int count, long seed, Progress progress, BiFunction<Integer, RandomGenerator, T> task) {
        List<SplittableRandom> streams =
                Stream.generate(new SplittableRandom(seed)::split).limit(count).toList();
        return map(count, k -> {
            progress.report((double) k / count, "Simulating");
            return task.apply(k, streams.get(k));
        });
    }

    /** A task on the indices from one up to another. */
    public interface Span {
        double run(int from, int to);
    }

    /** The sum of a task's results over runs of rows. The runs are long, so few rows take one thread. */
    public static double sumOverRows(int rows, Span task) {
        if (rows <= RUN) {
            return task.run(0, rows);
        }
        double[] sums = new double[(rows + RUN - 1) / RUN];
        forEach(sums.length, k -> sums[k] = task.run(k * RUN, Math.min(rows, (k + 1) * RUN)));
        return Arrays.stream(sums).sum();
    }

    /** Runs {@code task} at 0 to {@code count - 1}. A failure stops the loop; the one of lowest index is thrown. */
    public static void forEach(int count, IntConsumer task) {
        int threads = Math.min(count, threads());
        if (threads <= 1) {
            IntStream.range(0, count).forEach(task);
            return;
        }
        AtomicInteger next = new AtomicInteger();
        Map<Integer, Throwable> failures = new ConcurrentHashMap<>();
        Runnable worker = () -> work(count, task, next, failures);
        // Threads live for one loop, so that a stopped bundle or web application leaves none behind.
        List<Thread> helpers = new ArrayList<>();
        for (int t = 1; t < threads; t++) {
            Thread helper = new Thread(worker, "posterra-worker");
            helper.setDaemon(true);
            helper.start();
            helpers.add(helper);
        }
        worker.run();
        helpers.forEach(Parallel::join);
        if (!failures.isEmpty()) {
            Throwable first = new TreeMap<>(failures).firstEntry().getValue();
            if (first instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) first;
        }
    }

    private static void work(int count, IntConsumer task, AtomicInteger next, Map<Integer, Throwable> failures) {
        INSIDE_LOOP.set(true);
        while (failures.isEmpty()) {
            int index = next.getAndIncrement();
            if (index >= count) {
                break;
            }
            try {
                task.accept(index);
            } catch (RuntimeException | Error e) {
                failures.put(index, e);
            }
        }
        INSIDE_LOOP.remove();
    }

    private static void join(Thread helper) {
        boolean interrupted = false;
        while (helper.isAlive()) {
            try {
                helper.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
