package org.posterra.numeric;

/** A factorisation met a pivot that is not a positive, finite number. */
public final class NotPositiveDefiniteException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotPositiveDefiniteException(String where) {
        super("The matrix is not positive definite: " + where);
    }
}
