package org.posterra.likelihood;

import java.util.Arrays;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/**
 * The Laplace approximation of the likelihood with the latent terms integrated out, which is exact if there are none.
 * A position is the standardised coefficients, in the response's spreads, and then the hyperparameters.
 *
 * @param system of the model without its coefficients
 * @param columns the coefficients' columns
 */
record MarginalLikelihood(LatentSystem system, SparseRows columns, double[] position, LaplacePoint inner)
        implements QuasiNewton.Point<MarginalLikelihood> {
    static MarginalLikelihood at(LatentSystem system, SparseRows columns, double[] position, double[] latent) {
        int count = columns.columns();
        double[] shift = Vectors.scaled(
                columns.times(position), system.model.observations().spread());
        return new MarginalLikelihood(
                system,
                columns,
                position,
                new LaplacePoint(system.shifted(shift), Arrays.copyOfRange(position, count, position.length), latent));
    }

    double logLikelihood() {
        return inner.value() - system.model.logPrior(inner.theta());
    }

    /** The likelihood is flat below a hyperparameter's floor, so half the squared shortfall is enough to stop a slide. */
    @Override
    public double value() {
        double[] shortfall = system.model.shortfall(inner.theta());
        return logLikelihood() - Vectors.dot(shortfall, shortfall) / 2;
    }

    @Override
    public double[] gradient() {
        double[] theta = inner.theta();
        double[] byTheta = Vectors.plus(inner.gradient(), 1, system.model.shortfall(theta));
        for (int j = 0; j < theta.length; j++) {
            int[] own = {j};
            byTheta[j] -=
                    (system.model.logPrior(Vectors.replaced(theta, own, new double[] {theta[j] + LaplacePoint.STEP}))
                                    - system.model.logPrior(
                                            Vectors.replaced(theta, own, new double[] {theta[j] - LaplacePoint.STEP})))
                            / (2 * LaplacePoint.STEP);
        }
        return Vectors.join(
                Vectors.scaled(
                        columns.transposeTimes(inner.offsetGradient()),
                        system.model.observations().spread()),
                byTheta);
    }

    @Override
    public MarginalLikelihood moveTo(double[] next) {
        return at(system, columns, next, inner.mode().expansion().x());
    }
}
