package org.posterra.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.posterra.cli.geoserver.PublishException;
import org.posterra.core.InputException;

/** Turns what a call threw into a message and an exit status. */
final class Failures {
    static final int FAILED = 1;
    static final int WRONG_INPUT = 2;
    private static final int LONGEST_CAUSE_CHAIN = 50;

    private Failures() {}

    static boolean isCancellation(Throwable failure) {
        return cause(failure, CancellationException.class).isPresent();
    }

    static int report(Throwable failure, Consumer<String> error) {
        Optional<InputException> wrongInput = cause(failure, InputException.class);
        if (cause(failure, OutOfMemoryError.class).isPresent()) {
            long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
            error.accept("Java ran out of memory, at " + mebibytes + " MiB. Allow it more, as in JAVA_OPTS=-Xmx"
                    + (2 * mebibytes / 1024 + 1) + "g, or make the job smaller.");
        } else if (isCancellation(failure)) {
            error.accept("Cancelled. Nothing was written.");
        } else if (wrongInput.isPresent()) {
            error.accept(String.valueOf(wrongInput.get().getMessage()));
            return WRONG_INPUT;
        } else if (failure instanceof PublishException) {
            error.accept(String.valueOf(failure.getMessage()));
        } else if (failure instanceof IOException
                || cause(failure, UncheckedIOException.class).isPresent()) {
            error.accept("The outputs could not be written: "
                    + cause(failure, IOException.class).orElseThrow());
        } else {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            error.accept("An unexpected fault stopped the work. Please report it with these lines.\n"
                    + trace.toString().replace("\t", "    ").strip());
        }
        return FAILED;
    }

    private static <T extends Throwable> Optional<T> cause(Throwable failure, Class<T> type) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(LONGEST_CAUSE_CHAIN)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }
}
