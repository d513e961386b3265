package org.posterra.cli;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C, or any other orderly end of the JVM, into a request to stop, and gives the call time to obey. */
final class Interruption implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 2;

    private final CountDownLatch finished = new CountDownLatch(1);
    private final Thread hook = new Thread(this::stopAndWait, "posterra-interruption");
    private volatile boolean requested;
    private volatile Runnable cleanUp = () -> {};

    Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    void request() {
        requested = true;
    }

    boolean isRequested() {
        return requested;
    }

    void check() {
        if (requested) {
            throw new CancellationException();
        }
    }

    /** Sets what is done, on another thread, if the call is still running when the JVM must end. */
    void ifUnanswered(Runnable action) {
        cleanUp = action;
    }

    @Override
    public void close() {
        finished.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyEnding) {
            request();
        }
    }

    private void stopAndWait() {
        request();
        try {
            if (!finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                cleanUp.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
