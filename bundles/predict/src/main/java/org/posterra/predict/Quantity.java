package org.posterra.predict;

import java.util.Locale;
import org.posterra.model.term.Basis;

/** What is predicted. */
public enum Quantity {
    /** The mean response per trial: a risk, rate or level. It is not a new observation, and has none of its noise. */
    RESPONSE,
    /** The linear predictor, eta. */
    LINEAR,
    /** The spatial terms of eta alone. */
    SPATIAL;

    /** The value of {@code --quantity}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean includes(Basis basis) {
        return this != SPATIAL || basis.isSpatial();
    }
}
