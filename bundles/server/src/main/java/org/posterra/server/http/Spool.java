package org.posterra.server.http;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Takes a response as fast as it is written, so that its writer never waits for the client. A large one goes to disk. */
final class Spool extends OutputStream {
    private static final int MOST_IN_MEMORY = 1 << 18;

    private final Path scratch;
    private final ByteArrayOutputStream latest = new ByteArrayOutputStream();
    private @Nullable FileChannel file;

    Spool(Path scratch) {
        this.scratch = scratch;
    }

    @Override
    public void write(int oneByte) throws IOException {
        write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
        latest.write(bytes, start, length);
        if (latest.size() > MOST_IN_MEMORY) {
            spill();
        }
    }

    private FileChannel spill() throws IOException {
        if (file == null) {
            file = FileChannel.open(Files.createTempFile(scratch, "answer", ""), READ, WRITE, DELETE_ON_CLOSE);
        }
        latest.writeTo(Channels.newOutputStream(file));
        latest.reset();
        return file;
    }

    /** Closing its stream removes the file. */
    Content content() throws IOException {
        if (file == null) {
            return Content.of(latest.toByteArray());
        }
        FileChannel whole = spill().position(0);
        return new Content(Channels.newInputStream(whole), whole.size());
    }

    void discard() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
