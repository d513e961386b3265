package org.posterra.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.geotools.api.util.InternationalString;
import org.geotools.api.util.ProgressListener;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.posterra.core.OutputChoice;
import org.posterra.core.raster.ScratchFolder;

/** Shows a process's progress and warnings, and tells it of Ctrl-C, of the outputs that are wanted and of their folder. For any thread. */
final class ConsoleListener implements ProgressListener, OutputChoice, ScratchFolder {
    private final Messages console;
    private final Predicate<String> wanted;
    private final OutputFolder folder;
    private final Interruption interruption;
    private volatile InternationalString task = new SimpleInternationalString("");
    private volatile float percent;
    private volatile @Nullable Throwable failure;

    ConsoleListener(Messages console, Interruption interruption, Predicate<String> wanted, OutputFolder folder) {
        this.wanted = wanted;
        this.folder = folder;
        this.console = console;
        this.interruption = interruption;
    }

    /** What the process reported as an exception without throwing it. Its results are then not to be trusted. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    @Override
    public InternationalString getTask() {
        return task;
    }

    @Override
    public void setTask(@Nullable InternationalString next) {
        task = next == null ? new SimpleInternationalString("") : next;
        progress(percent);
    }

    @Override
    public void started() {
        progress(0);
    }

    @Override
    public void progress(float reached) {
        percent = reached;
        console.progress(reached, task.toString());
    }

    @Override
    public float getProgress() {
        return percent;
    }

    @Override
    public void complete() {
        progress(100);
    }

    @Override
    public void dispose() {}

    @Override
    public boolean isCanceled() {
        return interruption.isRequested();
    }

    @Override
    public void setCanceled(boolean cancel) {
        if (cancel) {
            interruption.request();
        }
    }

    @Override
    public void warningOccurred(@Nullable String source, @Nullable String location, String text) {
        console.warn(text);
    }

    @Override
    public void exceptionOccurred(Throwable exception) {
        failure = exception;
    }

    @Override
    public boolean wants(String output) {
        return wanted.test(output);
    }

    @Override
    public Path scratchFolder() {
        try {
            return folder.staging();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
