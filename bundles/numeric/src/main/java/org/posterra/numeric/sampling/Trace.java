package org.posterra.numeric.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Evenly spaced states of a chain of any length, in bounded memory: when it is full, every other one is dropped. */
public final class Trace<T> {
    private final int capacity;
    private List<T> kept = new ArrayList<>();
    private int stride = 1;
    private int seen;

    public Trace(int capacity) {
        this.capacity = capacity - capacity % 2;
    }

    /** At most so many items, evenly spaced. */
    public static <T> List<T> spread(List<T> items, int most) {
        int count = Math.min(most, items.size());
        return IntStream.range(0, count)
                .mapToObj(k -> items.get((int) ((long) k * items.size() / count)))
                .toList();
    }

    public void offer(Supplier<T> state) {
        if (seen++ % stride != 0) {
            return;
        }
        if (kept.size() == capacity) {
            kept = new ArrayList<>(spread(kept, capacity / 2));
            stride *= 2;
        }
        kept.add(state.get());
    }

    public List<T> states() {
        return kept;
    }
}
