package org.posterra.server.http;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.EOFException;
import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Sends a response as the client takes it, and holds no thread in between. The container's idle timeout ends a stall. */
final class Download implements WriteListener {
    private static final Logger LOG = Logger.getLogger(Download.class.getName());

    private final Content content;
    private final ServletOutputStream out;
    private final Runnable done;
    private final byte[] buffer;
    private long sent;
    private boolean ended;

    Download(Content content, ServletOutputStream out, Runnable done) {
        this.content = content;
        this.out = out;
        this.done = done;
        buffer = new byte[(int) Math.min(1 << 15, content.length())];
    }

    @Override
    public void onWritePossible() throws IOException {
        while (!ended && out.isReady()) {
            if (sent == content.length()) {
                end();
                return;
            }
            int read = content.stream().read(buffer, 0, (int) Math.min(buffer.length, content.length() - sent));
            if (read < 0) {
                throw new EOFException("A file ended before its stated length");
            }
            sent += read;
            out.write(buffer, 0, read);
        }
    }

    /** The response is then shorter than it said, so the client cannot take it for a whole one. */
    @Override
    public void onError(Throwable failure) {
        LOG.log(Level.FINE, "A response broke off", failure);
        end();
    }

    private void end() {
        if (!ended) {
            ended = true;
            content.close();
            done.run();
        }
    }
}
