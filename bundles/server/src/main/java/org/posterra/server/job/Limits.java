package org.posterra.server.job;

import java.time.Duration;

/**
 * What the server allows.
 *
 * @param queue how many jobs may wait while the workers are busy
 * @param bytes of a request, and of all that a job fetches
 * @param runTime of a job, from when it leaves the queue
 * @param keep how long a job that has ended is remembered
 * @param disk the bytes of results at which new jobs are refused
 */
public record Limits(int workers, int queue, long bytes, Duration runTime, Duration keep, long disk) {}
