package org.posterra.server.io;

import java.time.Clock;
import java.time.Duration;

/** Holds a transfer to a least data rate. Bytes buy time, but never more than the longest pause. For any thread. */
public final class Pace {
    public static final String LEAST_RATE = "1 KiB a second";

    private static final int LEAST_BYTES_A_SECOND = 1024;

    private final Clock clock;
    private final long pauseMillis;
    private long due;

    public Pace(Clock clock, Duration longestPause) {
        this.clock = clock;
        pauseMillis = longestPause.toMillis();
        due = clock.millis() + pauseMillis;
    }

    public synchronized void moved(int bytes) {
        due = Math.min(due + 1000L * bytes / LEAST_BYTES_A_SECOND, clock.millis() + pauseMillis);
    }

    public synchronized boolean isBehind() {
        return clock.millis() > due;
    }
}
