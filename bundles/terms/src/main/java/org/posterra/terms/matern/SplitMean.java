package org.posterra.terms.matern;

import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.PatchKriging;
import org.posterra.space.covariance.Vecchia;

/**
 * The posterior mean of two scales, as a fine and a broad surface. A patch sees too few sites to tell a broad level from
 * fine variation, and in a large gap its neighbours would each guess another. So the mean m at the sites is split using
 * them all: the broad part is (Q_fine + Q_broad)^-1 Q_fine m.
 */
final class SplitMean {
    private final double[] mean;
    private final PatchKriging.Surface fine;
    private final PatchKriging.Surface broad;

    SplitMean(Vecchia vecchia, PatchKriging kriging, Matern field, double[] mean) {
        this.mean = mean;
        double[] finePrecision = vecchia.precision(field.scale(0)).entries();
        double[] level = new CholeskyFactor(new SymbolicCholesky(vecchia.pattern()))
                .factor(Vectors.plus(
                        finePrecision, 1, vecchia.precision(field.scale(1)).entries()))
                .solve(new SymmetricMatrix(vecchia.pattern(), finePrecision).times(mean));
        fine = kriging.surface(field.scale(0), Vectors.plus(mean, -1, level));
        broad = kriging.surface(field.scale(1), level);
    }

    /** How far the sum of the two surfaces lies above the weighted mean at the sites. */
    double correction(PatchKriging.Weights weights) {
        double sum = weights.valueOf(fine) + weights.valueOf(broad);
        for (int k = 0; k < weights.size(); k++) {
            sum -= weights.weight(k) * mean[weights.site(k)];
        }
        return sum;
    }
}
