package org.posterra.server.job;

import java.time.Instant;
import java.util.List;

/**
 * Which jobs to list, the newest first. An empty list sets no condition.
 *
 * @param from with {@code to}: when the job was created
 * @param leastSeconds with {@code mostSeconds}: how long it has run
 */
public record JobQuery(
        List<String> processes,
        List<String> states,
        Instant from,
        Instant to,
        long leastSeconds,
        long mostSeconds,
        int offset,
        int limit) {}
