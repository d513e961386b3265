package org.posterra.model.family;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Priors;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;

/** A distribution for the response. Provide one as a Declarative Service and in {@code META-INF/services}. */
public interface Family {
    /** The {@link #suitability} of a family that is chosen only if no other can be fitted. */
    int RESERVE = 1;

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

    /** The process inputs that it reads. By default they are its settings, if it is {@link Configurable}. */
    default List<String> options() {
        return Setting.declaredBy(this).stream().map(Setting::name).toList();
    }

    /** This family under the user's values of its {@link #options}. */
    default Family with(Map<String, String> options) {
        return this;
    }

    /** Reads what {@link Baseline#toJson} wrote, for a survival family. */
    default Baseline readBaseline(JsonObject json) {
        throw new InputException("the " + name() + " family has no baseline");
    }

    /**
     * How readily it is chosen for a response when no family is named. Those above {@link #RESERVE} are tried, from the
     * highest down, and each must clearly beat the best before it. Zero is never chosen.
     */
    default int suitability(Response response) {
        return 0;
    }

    /** A new observation's distribution. Without one, predictions have no limits for it, and the link gives the mean. */
    default Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.empty();
    }

    /** Checks the response, throwing {@link InputException} for values that it cannot have, and binds to it. */
    Observations observe(Response response, Link link, Priors priors);
}
