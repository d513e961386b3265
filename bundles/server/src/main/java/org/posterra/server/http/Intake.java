package org.posterra.server.http;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Folders;

/** Reads the bodies of requests, a few at a time, so that many large ones cannot fill the server's own heap. */
public final class Intake {
    private static final int AT_ONCE = 2;

    private final Semaphore turns = new Semaphore(AT_ONCE, true);

    /** Makes something of a body. */
    @FunctionalInterface
    public interface Parser<T> {
        T parse(InputStream body) throws IOException;
    }

    public <T> T read(Exchange exchange, Parser<T> parser) throws IOException, InterruptedException {
        Path file = exchange.body();
        turns.acquire();
        try (InputStream body = Files.newInputStream(file)) {
            return parser.parse(body);
        } catch (OutOfMemoryError e) {
            throw Refusal.tooLarge(
                    "", "The request is too large for the server's memory. Give its files by reference.");
        } finally {
            turns.release();
            Folders.delete(file);
        }
    }
}
