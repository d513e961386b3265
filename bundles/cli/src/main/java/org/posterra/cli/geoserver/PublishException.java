package org.posterra.cli.geoserver;

import java.io.IOException;

/** GeoServer or the network failed. The message is whole, and fit to show. */
public final class PublishException extends IOException {
    private static final long serialVersionUID = 1L;

    PublishException(String message) {
        super(message);
    }

    PublishException(String message, Throwable cause) {
        super(message, cause);
    }
}
