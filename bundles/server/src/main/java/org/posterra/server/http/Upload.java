package org.posterra.server.http;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Pace;

/** Receives the body of a request as it comes, and holds no thread in between. */
final class Upload implements ReadListener {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(20);
    /** A client that is still sending would miss its refusal if the connection closed at once. */
    private static final int LINGER_SECONDS = 5;

    private final ServletInputStream in;
    private final CompletableFuture<Boolean> over = new CompletableFuture<>();
    private Step step = (bytes, length) -> {};
    private Runnable atEnd = () -> {};
    private Consumer<Exception> atFailure = failure -> {};

    private interface Step {
        void take(byte[] bytes, int length) throws IOException;
    }

    Upload(ServletInputStream in) {
        this.in = in;
    }

    /** Appends the body to a file. Just one of {@code saved} and {@code failed} is called. */
    void save(Path file, long mostBytes, Clock clock, Runnable saved, Consumer<Exception> failed) {
        Pace pace = new Pace(clock, LONGEST_PAUSE);
        atEnd = saved;
        atFailure = failed;
        step = (bytes, length) -> {
            pace.moved(length);
            if (pace.isBehind()) {
                throw tooSlow();
            }
            if (Files.size(file) + length > mostBytes) {
                throw tooLarge(mostBytes);
            }
            try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
                out.write(bytes, 0, length);
            }
        };
        in.setReadListener(this);
    }

    /** Reads the body away, for a short while. */
    void discard() {
        linger();
        in.setReadListener(this);
    }

    /** Runs once nothing more will be read. */
    @SuppressWarnings("FutureReturnValueIgnored") // the action has no result
    void whenOver(Runnable action) {
        over.thenRun(action);
    }

    static Refusal tooLarge(long mostBytes) {
        return Refusal.tooLarge(
                "",
                "The request passes the limit of " + (mostBytes >> 20)
                        + " MiB. Send a smaller or zipped file, or ask the operator to raise --max-request.");
    }

    private static Refusal tooSlow() {
        return Refusal.of(408, "The request broke off, or came at less than " + Pace.LEAST_RATE + ". Send it again.");
    }

    @Override
    public void onDataAvailable() throws IOException {
        byte[] buffer = new byte[1 << 16];
        while (!over.isDone() && in.isReady()) {
            int read = in.read(buffer);
            if (read < 0) {
                return;
            }
            try {
                step.take(buffer, read);
            } catch (IOException | Refusal failure) {
                fail(failure);
            }
        }
    }

    @Override
    public void onAllDataRead() {
        atFailure = failure -> {};
        over.complete(true);
        atEnd.run();
    }

    @Override
    public void onError(Throwable brokenOrIdle) {
        over.complete(true);
        fail(tooSlow());
    }

    private void fail(Exception failure) {
        Consumer<Exception> failed = atFailure;
        step = (bytes, length) -> {};
        atEnd = () -> {};
        atFailure = later -> {};
        linger();
        failed.accept(failure);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it is the same future
    private void linger() {
        over.completeOnTimeout(true, LINGER_SECONDS, TimeUnit.SECONDS);
    }
}
