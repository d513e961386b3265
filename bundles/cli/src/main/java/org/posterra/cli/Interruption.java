package org.posterra.cli;

import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.posterra.core.Progress;

/** Turns Ctrl-C, or any other orderly end of the JVM, into a request to stop, and gives the call time to obey. */
final class Interruption implements AutoCloseable, Progress {
    private static final int PATIENCE_SECONDS = 2;

    private final CountDownLatch finished = new CountDownLatch(1);
    private final Thread hook = new Thread(this::stopAndWait, "posterra-interruption");
    private volatile boolean requested;
    private final Set<OutputFolder> open = ConcurrentHashMap.newKeySet();

    Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    void request() {
        requested = true;
    }

    boolean isRequested() {
        return requested;
    }

    @Override
    public void report(double fraction, String task) {
        checkCancelled();
    }

    @Override
    public void checkCancelled() {
        if (requested) {
            throw new CancellationException();
        }
    }

    /** Those that are to be closed, on another thread, if the call is still running when the JVM must end. */
    Set<OutputFolder> open() {
        return open;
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
                open.forEach(OutputFolder::close);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
