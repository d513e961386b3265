package org.posterra.model.family;

import java.util.random.RandomGenerator;

/** The normalised likelihood of each observation as a function of its eta. One instance serves one thread. */
public interface Likelihood {
    double logDensity(int row, double eta);

    /** Writes the log density and its first three derivatives in eta into {@code out}. */
    void derivatives(int row, double eta, double[] out);

    /** P(Y <= the observed value). */
    double cdf(int row, double eta);

    /** A new value for this row, with its number of trials. */
    double sample(int row, double eta, RandomGenerator random);
}
