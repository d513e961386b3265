package org.posterra.model.family;

import java.util.List;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;

/** A family bound to its data. Each observation depends on the latent field through one linear predictor, eta. */
public interface Observations {
    List<Hyperparameter> hyperparameters();

    /** The likelihood at these internal values of {@link #hyperparameters}. */
    Likelihood at(double[] theta);

    /** A typical value of eta less the offset, on which the intercept's default prior is centred. */
    double centre();

    /** The size of a large effect on eta, by which default priors are scaled: 1 unless eta has the data's units. */
    default double spread() {
        return 1;
    }

    /** Whether the log likelihood is exactly quadratic in eta. */
    default boolean isGaussian() {
        return false;
    }

    /** Whether the response takes whole values only. */
    boolean isDiscrete();

    /** -1 or 1 if an observation has the least or greatest value it could have, so eta is unbounded that way; else 0. */
    default int extreme(int row) {
        return 0;
    }

    /** What the user should know about this family with these data. */
    default List<String> warnings() {
        return List.of();
    }

    /** Adds to a fit's summary what the family reports beside its parameters, at their posterior medians. */
    default void describe(double[] theta, JsonObject summary) {}
}
