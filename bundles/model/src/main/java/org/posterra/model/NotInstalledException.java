package org.posterra.model;

import org.posterra.core.InputException;
import org.posterra.core.Words;

/** A family, term or method was asked for by a name that no installed plug-in has. */
public final class NotInstalledException extends InputException {
    private static final long serialVersionUID = 1L;

    private final String missing;

    NotInstalledException(String kind, String name, String message) {
        super(message);
        missing = kind + " " + Words.quote(name);
    }

    /** As in "family 'gamma'". */
    public String missing() {
        return missing;
    }
}
