package org.posterra.process.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.posterra.core.InputException;
import org.posterra.core.Progress;

class OnceCacheTest {
    private final OnceCache cache = new OnceCache(2);
    private final List<String> computed = new CopyOnWriteArrayList<>();

    private Object get(String key) {
        return cache.get(key, () -> computed.add(key), Progress.NONE);
    }

    @Test
    void theLeastRecentlyUsedGoesFirst() {
        List.of("a", "b", "a", "c", "a", "b").forEach(this::get);

        assertThat(computed).containsExactly("a", "b", "c", "b");
    }

    @Test
    void aFailureIsNotKept() {
        assertThatThrownBy(() -> cache.get(
                        "a",
                        () -> {
                            throw new InputException("wrong");
                        },
                        Progress.NONE))
                .hasMessage("wrong");

        assertThat(get("a")).isEqualTo(true);
    }

    @Test
    void oneWhoWaitsTakesOverFromOneWhoIsCancelled() {
        List<CompletableFuture<Object>> waiter = new ArrayList<>();
        assertThatThrownBy(() -> cache.get(
                        "a",
                        () -> {
                            waiter.add(CompletableFuture.supplyAsync(() -> get("a")));
                            assertThatThrownBy(() -> waiter.get(0).get(300, TimeUnit.MILLISECONDS))
                                    .isInstanceOf(TimeoutException.class);
                            throw new CancellationException();
                        },
                        Progress.NONE))
                .isInstanceOf(CancellationException.class);

        assertThat(waiter.get(0).join()).isEqualTo(true);
        assertThat(computed).containsExactly("a");
    }
}
