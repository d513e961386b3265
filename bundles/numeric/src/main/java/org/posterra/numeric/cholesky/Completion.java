package org.posterra.numeric.cholesky;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Which supernodes are finished. A parallel loop hands out its indices in order, so a task may wait for an earlier one:
 * some thread already has it.
 */
final class Completion {
    /** Most waits are shorter than it takes to wake a sleeping thread. */
    private static final int SPINS = 2000;

    private final AtomicIntegerArray finished;

    Completion(int supernodes) {
        finished = new AtomicIntegerArray(supernodes);
    }

    /** Must be called for a task that failed too, or others would wait for ever. */
    synchronized void finish(int from, int to) {
        for (int s = from; s < to; s++) {
            finished.setRelease(s, 1);
        }
        notifyAll();
    }

    void await(int supernode) {
        for (int spin = 0; finished.get(supernode) == 0; spin++) {
            if (spin < SPINS) {
                Thread.onSpinWait();
            } else {
                sleepUntil(supernode);
            }
        }
    }

    private synchronized void sleepUntil(int supernode) {
        boolean interrupted = false;
        while (finished.get(supernode) == 0) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
