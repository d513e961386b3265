package org.posterra.terms.structure;

import java.util.stream.IntStream;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * How an effect x goes from one period to the next: x(t) = rho x(t - 1) + e(t). Variances are in units of the first
 * period's. The precision of x is tridiagonal.
 */
public enum Dynamics {
    /** Stationary: e has the variance 1 - rho^2. */
    AR1,
    /** Rho is 0. */
    IID,
    /** Rho is 1, and e has the variance 1. */
    RW,
    /** Rho is free and e has the variance 1, so that the variance grows from the first period's. */
    INNOVATIONS;

    public boolean hasRho() {
        return this == AR1 || this == INNOVATIONS;
    }

    /** From the hyperparameters, of which it is the last if it is free. */
    public double rho(double[] theta) {
        return hasRho() ? Hyperparameter.Scale.CORRELATION.natural(theta[theta.length - 1]) : this == RW ? 1 : 0;
    }

    private double step(double rho) {
        return this == AR1 ? (1 - rho) * (1 + rho) : 1;
    }

    public SparsePattern pattern(int periods) {
        SparsePattern.Builder chain = new SparsePattern.Builder(periods);
        IntStream.range(1, this == IID ? 0 : periods).forEach(period -> chain.add(period, period - 1));
        return chain.build();
    }

    /** The precision's entries, on its {@link #pattern}. */
    public double[] precision(SparsePattern pattern, double rho) {
        double step = step(rho);
        return SymmetricMatrix.of(
                        pattern,
                        (i, j) -> i != j
                                ? -rho / step
                                : (i == 0 ? 1 : 1 / step) + (i == pattern.size() - 1 ? 0 : rho * rho / step))
                .values();
    }

    public double logDeterminant(int periods, double rho) {
        return -(periods - 1) * Math.log(step(rho));
    }

    /** What is new after so many steps. */
    public double novelty(double rho, int steps) {
        double square = rho * rho;
        return step(rho) * (square < 1 ? (1 - Math.pow(square, steps)) / (1 - square) : steps);
    }

    /** The variance in a period, counted from zero. */
    public double variance(double rho, int period) {
        return Math.pow(rho * rho, period) + novelty(rho, period);
    }

    /** Whether it reads the same backwards, so that a time before the first can be predicted. */
    public boolean isReversible() {
        return this == AR1 || this == IID;
    }
}
