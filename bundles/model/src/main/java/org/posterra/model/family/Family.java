package org.posterra.model.family;

import java.util.List;
import org.posterra.model.prior.Priors;

/** A distribution for the response. Provide one as a Declarative Service and in {@code META-INF/services}. */
public interface Family {
    /** The value of {@code --family}. */
    String name();

    /** The links it accepts, the default first. */
    List<Link> links();

    /** Whether the response is a count out of a number of trials. */
    default boolean takesTrials() {
        return false;
    }

    /** How well it suits a response for which no family was named; the highest wins, and zero is never chosen. */
    default int suitability(Response response) {
        return 0;
    }

    /** Checks the response, throwing {@link InputException} for values that it cannot have, and binds to it. */
    Observations observe(Response response, Link link, Priors priors);
}
