package org.posterra.model.term;

import java.util.Map;
import java.util.Optional;
import org.posterra.core.Internal;

/** A term with an option that is never taken unasked, but is tried in the pilot fit so that the user can be told of it. */
@Internal
public interface Doubting extends Term {
    /** Starting values of the option's hyperparameters. A term that is built with them in its {@link Guess} has the option. Empty for no trial. */
    Map<String, Double> trial();

    /** Asked of the term with the option: what to say, given its estimates and what it added to the log likelihood. */
    Optional<String> advice(double[] theta, double gain);
}
