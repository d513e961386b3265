package org.posterra.model.family;

import java.util.List;
import java.util.Map;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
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

    /** Whether the response is a time to an event, written {@code Surv()} or {@code Interval()}. */
    default boolean isSurvival() {
        return false;
    }

    /** Whether it has a level of its own, so that the model has no intercept. */
    default boolean absorbsIntercept() {
        return false;
    }

    /** Two values that any response of this family could have. They stand in for one that is yet to be simulated. */
    default double[] samples() {
        return new double[] {0, 1};
    }

    /** The process inputs that it reads, such as {@code centre}. */
    default List<String> options() {
        return List.of();
    }

    /** This family under the user's values of its {@link #options}. */
    default Family with(Map<String, String> options) {
        return this;
    }

    /** Reads what {@link Baseline#toJson} wrote, for a survival family. */
    default Baseline readBaseline(JsonObject json) {
        throw new InputException("the " + name() + " family has no baseline");
    }

    /** How well it suits a response for which no family was named; the highest wins, and zero is never chosen. */
    default int suitability(Response response) {
        return 0;
    }

    /** Checks the response, throwing {@link InputException} for values that it cannot have, and binds to it. */
    Observations observe(Response response, Link link, Priors priors);
}
