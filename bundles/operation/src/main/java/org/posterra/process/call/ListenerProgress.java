package org.posterra.process.call;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.geotools.api.util.ProgressListener;
import org.geotools.util.SimpleInternationalString;
import org.posterra.core.Internal;
import org.posterra.core.OutputChoice;
import org.posterra.core.Progress;
import org.posterra.core.raster.ScratchFolder;

/** Passes progress to a GeoTools listener, one thread at a time, and never lets the percentage fall. */
@Internal
public final class ListenerProgress implements Progress {
    private final ProgressListener listener;
    private float percent;
    private String task = "";

    public ListenerProgress(ProgressListener listener) {
        this.listener = listener;
    }

    @Override
    public synchronized void report(double fraction, String next) {
        checkCancelled();
        if (!next.equals(task)) {
            task = next;
            listener.setTask(new SimpleInternationalString(next));
        }
        percent = Math.max(percent, (float) (100 * fraction));
        listener.progress(percent);
    }

    @Override
    public synchronized void checkCancelled() {
        if (listener.isCanceled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The process was cancelled");
        }
    }

    boolean wants(String output) {
        return !(listener instanceof OutputChoice choice) || choice.wants(output);
    }

    synchronized void warn(String source, String warning) {
        listener.warningOccurred(source, "", warning);
    }

    Optional<ScratchFolder> scratch() {
        return listener instanceof ScratchFolder own ? Optional.of(own) : Optional.empty();
    }
}
