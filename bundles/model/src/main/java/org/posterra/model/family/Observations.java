package org.posterra.model.family;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.numeric.sparse.SparseRows;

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

    /** What the log prior density has beyond the sum of each hyperparameter's own, if they depend on each other. */
    default double logPriorCoupling(double[] theta) {
        return 0;
    }

    /** Whether the log likelihood is exactly quadratic in eta. */
    default boolean isGaussian() {
        return false;
    }

    /** Whether an observation can be so far out that it pushes eta's variance up by more than slightly. */
    default boolean hasHeavyTails() {
        return false;
    }

    /** Whether the response takes whole values only. */
    boolean isDiscrete();

    /** Whether an observation's likelihood is a probability, as a count's or a censored time's is, and not a density. */
    default boolean hasMass(int row) {
        return isDiscrete();
    }

    /** Whether a value is known only to lie beyond a limit. The response then holds the limit in its place. */
    default boolean isCensored(int row) {
        return false;
    }

    /** How survival depends on time, for a survival family. */
    default Optional<Baseline> baseline() {
        return Optional.empty();
    }

    /** The same observations with any priors that depend on the covariates, whose columns these are. */
    default Observations given(SparseRows covariates) {
        return this;
    }

    /**
     * A new sampler for one chain, if the parameters are too many for the estimators' own means. It alone knows their
     * prior.
     */
    default Optional<Sampler> sampler() {
        return Optional.empty();
    }

    /**
     * Whether very different parameters give much the same distribution, so that no central value of them is typical. DIC
     * then plugs in the distribution's posterior mean (Celeux, Forbes, Robert and Titterington 2006).
     */
    default boolean isMixture() {
        return false;
    }

    /** Steps of a Markov chain on the family's parameters, given the linear predictors. */
    interface Sampler {
        /**
         * The next parameters, followed by a number that is to be added to every eta; zero if there is no shift. It may tune
         * itself only while {@code warmUp}, the share of it done, is below 1.
         */
        double[] step(double[] theta, double[] eta, Optional<Shift> shift, double warmUp, RandomGenerator random);
    }

    /**
     * The normal prior of a number that the latent terms could add to every eta. A baseline can nearly undo any such
     * shift, so the two must move together or neither would move far.
     */
    record Shift(double mean, double precision) {}

    /** -1 or 1 if an observation has the least or greatest value it could have, so eta is unbounded that way; else 0. */
    default int extreme(int row) {
        return 0;
    }

    /** What the user should know about this family with these data. */
    default List<String> warnings() {
        return List.of();
    }

    /** -1 or 1 if an observation is so far below or above its eta that the family takes it for an error; else 0. */
    default int discounted(int row, double[] theta, double eta) {
        return 0;
    }

    /** Adds to a fit's summary what the family reports beside its parameters, at their posterior medians. */
    default void describe(double[] theta, JsonObject summary) {}
}
