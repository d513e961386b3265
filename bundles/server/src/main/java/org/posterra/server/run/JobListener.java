package org.posterra.server.run;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.geotools.api.util.InternationalString;
import org.geotools.data.util.NullProgressListener;
import org.geotools.process.ProcessException;
import org.jspecify.annotations.Nullable;
import org.posterra.core.OutputChoice;

/** Passes a process's progress to its job's monitor, keeps its warnings, and tells it which outputs to make. For any thread. */
final class JobListener extends NullProgressListener implements OutputChoice {
    private static final int MOST_WARNINGS = 200;
    /** A hundred is kept for when the outputs are safely stored. */
    private static final int MOST_PERCENT = 99;

    private final Monitor monitor;
    private final List<String> wanted;
    private final Set<String> offered = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private String task = "";
    private int percent;
    private @Nullable Throwable failure;

    JobListener(Monitor monitor, List<String> wanted) {
        this.monitor = monitor;
        this.wanted = wanted;
    }

    @Override
    public synchronized boolean wants(String output) {
        offered.add(output);
        return wanted.contains(output);
    }

    /** The outputs that the process made, or would have made if they were wanted. */
    synchronized Set<String> available(Set<String> made) {
        Set<String> available = new LinkedHashSet<>(offered);
        available.addAll(made);
        return available;
    }

    synchronized void say(String next) {
        task = next;
        monitor.progress(percent, task);
    }

    synchronized void warn(String text) {
        warnings.add(warnings.size() < MOST_WARNINGS ? text : "Further warnings are left out.");
    }

    synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Throws if the job was stopped, or the process reported an exception without throwing it. */
    synchronized void check() {
        if (failure != null) {
            throw new ProcessException(failure);
        }
        if (isCanceled()) {
            throw new CancellationException();
        }
    }

    @Override
    public void setTask(@Nullable InternationalString next) {
        say(Objects.toString(next, ""));
    }

    @Override
    public synchronized void progress(float reached) {
        int whole = Math.min(MOST_PERCENT, (int) reached);
        if (whole > percent) {
            percent = whole;
            say(task);
        }
    }

    @Override
    public boolean isCanceled() {
        return monitor.isStopped();
    }

    @Override
    public void warningOccurred(@Nullable String source, @Nullable String location, String text) {
        warn(text);
    }

    @Override
    public synchronized void exceptionOccurred(Throwable exception) {
        failure = exception;
    }
}
