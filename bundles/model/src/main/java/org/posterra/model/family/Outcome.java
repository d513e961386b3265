package org.posterra.model.family;

import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** How a new observation is distributed given its eta, for a family at given parameters. Safe for several threads. */
public interface Outcome {
    MeanCurve curve();

    /** P(Y <= y), for any y. It must not rise with eta. Only a family that takes trials reads them. */
    double cdf(double y, double eta, double trials);

    /** Whether Y takes whole values only. */
    default boolean isDiscrete() {
        return false;
    }

    /** Whether zero has a probability of its own, so that the probability of any other value is worth a map. */
    default boolean isInflated() {
        return false;
    }

    /** Whether the link of Y, less eta, has the same distribution at every eta. */
    default boolean movesWithEta() {
        return false;
    }

    /** If that distribution is normal, its standard deviation. */
    default OptionalDouble noise() {
        return OptionalDouble.empty();
    }

    /** The posterior mean of a function of one of a family's parameters, which are on their internal scales. */
    interface Expectation {
        double of(ToDoubleFunction<double[]> function);

        static Expectation at(double[] theta) {
            return function -> function.applyAsDouble(theta);
        }
    }
}
