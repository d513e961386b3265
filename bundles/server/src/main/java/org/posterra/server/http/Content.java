package org.posterra.server.http;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The body of a response: so many bytes from the start of a stream. */
record Content(InputStream stream, long length) {
    static Content of(byte[] bytes) {
        return new Content(new ByteArrayInputStream(bytes), bytes.length);
    }

    void close() {
        try {
            stream.close();
        } catch (IOException e) {
            Logger.getLogger(Content.class.getName()).log(Level.FINE, "A file that was read could not be closed", e);
        }
    }
}
