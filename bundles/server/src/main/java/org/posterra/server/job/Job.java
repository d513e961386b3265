package org.posterra.server.job;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Disk;
import org.posterra.server.run.Outcome;

/**
 * A job at one moment. Its order is kept apart, so that listing jobs loads none.
 *
 * @param outcome until the job ends, only its message means anything: it says what is under way
 */
public record Job(
        String id,
        String process,
        State state,
        int percent,
        Outcome outcome,
        Instant created,
        Optional<Instant> started,
        Optional<Instant> finished) {
    /** A job only ever moves down this list. */
    public enum State {
        ACCEPTED,
        RUNNING,
        SUCCESSFUL,
        FAILED,
        DISMISSED;

        /** As OGC API - Processes and the store spell it. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Job accepted(String id, String process, Instant now) {
        return new Job(
                id, process, State.ACCEPTED, 0, news("Waiting for a worker"), now, Optional.empty(), Optional.empty());
    }

    Job running(int reached, String task, Instant now) {
        return new Job(
                id,
                process,
                State.RUNNING,
                Math.max(percent, reached),
                news(task),
                created,
                started.or(() -> Optional.of(now)),
                finished);
    }

    Job ended(Outcome end, Instant now) {
        boolean succeeded = end.status() == Outcome.SUCCEEDED;
        return new Job(
                id,
                process,
                succeeded ? State.SUCCESSFUL : State.FAILED,
                succeeded ? 100 : percent,
                end,
                created,
                started,
                Optional.of(now));
    }

    Job dismissed(Instant now) {
        return new Job(
                id,
                process,
                State.DISMISSED,
                percent,
                Outcome.failure(410, "The job was dismissed."),
                created,
                started,
                Optional.of(now));
    }

    public boolean hasEnded() {
        return finished.isPresent();
    }

    /** Why a job that has ended has no results. */
    public Refusal refusal() {
        return outcome.status() == Disk.STATUS
                ? Refusal.noRoom(outcome.message())
                : new Refusal(
                        outcome.status(),
                        outcome.status() == 400 ? "InvalidParameterValue" : Refusal.NO_CODE,
                        "",
                        outcome.message());
    }

    private static Outcome news(String task) {
        return new Outcome(202, task, List.of(), List.of());
    }
}
