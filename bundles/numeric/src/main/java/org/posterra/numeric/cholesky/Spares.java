package org.posterra.numeric.cholesky;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Workspaces that are kept for the next task: as many as have been in use at once. */
final class Spares<T> {
    private final Queue<T> idle = new ConcurrentLinkedQueue<>();
    private final Supplier<T> maker;

    Spares(Supplier<T> maker) {
        this.maker = maker;
    }

    /** A workspace whose task fails is dropped, since it may be in any state. */
    void lend(Consumer<T> task) {
        T spare = idle.poll();
        T workspace = spare == null ? maker.get() : spare;
        task.accept(workspace);
        idle.add(workspace);
    }
}
