package org.posterra.likelihood;

import java.util.stream.IntStream;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.covariance.Covariance;
import org.posterra.terms.dense.GaussianField;

/**
 * The Gaussian approximation of x given all the data (Eidsvik, Martino and Rue 2009). With R = S + P, where P holds
 * the noises of the pseudo-data z, its mean is z - P R^-1 (z - H beta) and its covariance P - P R^-1 P.
 */
final class JointMode {
    private static final int MOST_STEPS = 100;

    private final Glmm glmm;
    private final SparsePattern pattern;
    private final CholeskyFactor factor;
    private double[] x;
    private PseudoData data;

    JointMode(Glmm glmm, double[] start) {
        GaussianField.requireDense(glmm.size(), 16);
        this.glmm = glmm;
        pattern = SparsePattern.full(glmm.size());
        factor = new CholeskyFactor(new SymbolicCholesky(pattern));
        x = glmm.alone(glmm.trend(start), glmm.covariance(start).variance());
        data = PseudoData.at(glmm, x);
    }

    /** Newton steps from the last mode, until one is shorter than the tolerance. */
    JointMode find(double[] parameters, double tolerance) {
        Covariance covariance = glmm.covariance(parameters);
        double[] trend = glmm.trend(parameters);
        double[] prior = SymmetricMatrix.of(
                        pattern, (i, j) -> covariance.at(glmm.sites().distance(i, j)))
                .values();
        double length = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS && length > tolerance; step++) {
            data = PseudoData.at(glmm, x);
            double[] values = prior.clone();
            IntStream.range(0, x.length).forEach(i -> values[pattern.start(i)] += data.noise()[i]);
            double[] pull = factor.factor(values).solve(Vectors.plus(data.z(), -1, trend));
            double[] move = Vectors.plus(
                    Vectors.plus(data.z(), -1, x),
                    -1,
                    Vectors.map(pull, data.noise(), (force, noise) -> force * noise));
            length = Vectors.largest(move);
            x = Vectors.plus(x, Math.min(1, 2 / length), move);
        }
        return this;
    }

    double[] mean() {
        return x;
    }

    PseudoData data() {
        return data;
    }

    /** R^-1. */
    SymmetricMatrix inverse() {
        return new SymmetricMatrix(pattern, factor.selectedInverse());
    }

    SymmetricMatrix.Entry covariance() {
        double[] inverse = factor.selectedInverse();
        double[] noise = data.noise();
        return (i, j) -> (i == j ? noise[i] : 0)
                - noise[i] * noise[j] * inverse[pattern.start(Math.min(i, j)) + Math.abs(i - j)];
    }
}
