package org.posterra.model.family;

import java.util.function.DoubleUnaryOperator;
import org.posterra.core.json.JsonObject;

/**
 * How survival depends on time. The probability of the event by time t is the inverse link of u, where u is
 * level(log t) + eta, or for an accelerated model level(log t - eta).
 */
public interface Baseline {
    Link link();

    boolean isAccelerated();

    /** The level at these internal values of the family's parameters; minus infinity before any event can happen. */
    DoubleUnaryOperator level(double[] theta);

    /** The time beyond which nothing is known. */
    default double horizon() {
        return Double.POSITIVE_INFINITY;
    }

    JsonObject toJson();

    /** What exp(eta) multiplies. */
    default String ratio() {
        return isAccelerated() ? "time" : link() == Link.LOGIT ? "odds" : "hazard";
    }

    /** The u of one subject at one time. */
    default double score(DoubleUnaryOperator level, double eta, double logTime) {
        return isAccelerated() ? level.applyAsDouble(logTime - eta) : level.applyAsDouble(logTime) + eta;
    }
}
