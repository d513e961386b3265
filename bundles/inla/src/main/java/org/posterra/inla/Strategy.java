package org.posterra.inla;

import java.util.Arrays;
import java.util.Locale;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** How the marginals of the latent vector are found at each value of theta (Rue, Martino and Chopin 2009, section 3.2). */
enum Strategy {
    /** Expectation propagation from the Gaussian approximation; see {@link Correction}. */
    AUTO,
    /** The Gaussian approximation at the mode, uncorrected. */
    GAUSSIAN,
    /** The simplified Laplace approximation: means and skewness from the likelihood's third derivatives. */
    SIMPLIFIED,
    /** A Laplace approximation at each value of each coefficient. Other nodes are as under {@link #AUTO}. */
    LAPLACE;

    static Strategy parse(String name) {
        return Arrays.stream(values())
                .filter(strategy -> strategy.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no strategy " + Words.quote(name) + ". Use one of: "
                        + Words.list(
                                Arrays.stream(values()).map(Strategy::label).toList()) + "."));
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean propagates() {
        return this == AUTO || this == LAPLACE;
    }
}
