package org.posterra.process.tiles;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.posterra.core.InputException;
import org.posterra.core.Progress;

/**
 * Keeps the most recently used results, and lets them go sooner if memory runs short. Callers that want a result at
 * the same time wait for one computation. A failure is not kept.
 */
final class OnceCache {
    private static final long POLL_MILLIS = 100;

    private final int capacity;
    private final Map<Object, SoftReference<Object>> kept = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Object, CompletableFuture<Object>> pending = new HashMap<>();

    OnceCache(int capacity) {
        this.capacity = Math.max(1, capacity);
    }

    Object get(Object key, Supplier<Object> step, Progress progress) {
        while (true) {
            progress.checkCancelled();
            CompletableFuture<Object> mine = new CompletableFuture<>();
            CompletableFuture<Object> theirs;
            synchronized (this) {
                SoftReference<Object> reference = kept.get(key);
                Object value = reference == null ? null : reference.get();
                if (value != null) {
                    return value;
                }
                theirs = pending.putIfAbsent(key, mine);
            }
            if (theirs == null) {
                return compute(key, step, mine);
            }
            Optional<Object> value = await(theirs);
            if (value.isPresent()) {
                return value.get();
            }
        }
    }

    private Object compute(Object key, Supplier<Object> step, CompletableFuture<Object> mine) {
        try {
            Object value = step.get();
            synchronized (this) {
                kept.put(key, new SoftReference<>(value));
                if (kept.size() > capacity) {
                    kept.remove(kept.keySet().iterator().next());
                }
            }
            mine.complete(value);
            return value;
        } catch (InputException e) {
            mine.completeExceptionally(e);
            throw e;
        } finally {
            synchronized (this) {
                pending.remove(key);
            }
            // Any other failure, such as a time limit, may be this caller's alone: one that waits takes over.
            mine.cancel(false);
        }
    }

    private static Optional<Object> await(CompletableFuture<Object> theirs) {
        try {
            return Optional.of(theirs.get(POLL_MILLIS, TimeUnit.MILLISECONDS));
        } catch (TimeoutException | CancellationException notYet) {
            return Optional.empty();
        } catch (ExecutionException e) {
            throw new InputException(
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The process was cancelled");
        }
    }
}
