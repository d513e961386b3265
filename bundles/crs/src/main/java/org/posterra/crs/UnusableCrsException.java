package org.posterra.crs;

import org.posterra.core.Words;

/** A CRS that is well defined, but that Posterra would place wrongly or not at all. */
final class UnusableCrsException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** {@code reason} completes "the CRS X ...". */
    UnusableCrsException(String reason) {
        super(reason);
    }

    static UnusableCrsException projection(String method) {
        return new UnusableCrsException("uses the projection " + Words.quote(method) + ", which is not supported");
    }
}
