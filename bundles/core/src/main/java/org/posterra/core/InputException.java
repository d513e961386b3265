package org.posterra.core;

/**
 * The input or the call is wrong. The message is meant for the operator: it names the attribute, the feature and the
 * remedy. The command line prints it without a stack trace and exits with status 2.
 */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
