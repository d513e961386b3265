package org.posterra.model.family;

import java.util.random.RandomGenerator;

/** The normalised likelihood of each observation as a function of its eta. One instance serves one thread. */
public interface Likelihood {
    double logDensity(int row, double eta);

    /** Writes the log density and its first three derivatives in eta into {@code out}. */
    void derivatives(int row, double eta, double[] out);

    /** The log likelihood of all the observations. */
    default double total(double[] eta) {
        double sum = 0;
        for (int row = 0; row < eta.length; row++) {
            sum += logDensity(row, eta[row]);
        }
        return sum;
    }

    /** Each observation's first derivative. */
    default double[] slopes(double[] eta) {
        double[] out = new double[4];
        double[] slopes = new double[eta.length];
        for (int row = 0; row < eta.length; row++) {
            derivatives(row, eta[row], out);
            slopes[row] = out[1];
        }
        return slopes;
    }

    /** P(Y <= the observed value). */
    double cdf(int row, double eta);

    /** A new value for this row, with its number of trials. */
    double sample(int row, double eta, RandomGenerator random);
}
