package org.posterra.fitting.laplace;

import org.posterra.core.Parallel;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The log likelihood and the log prior at one latent vector x, with the likelihood's derivatives in each eta.
 *
 * @param value log p(y | x) - (x - m)' Q (x - m) / 2
 * @param curvature minus the second derivatives, W
 * @param gradient of {@code value} in x
 */
public record Expansion(
        double[] x, double[] eta, double value, double[] slope, double[] curvature, double[] third, double[] gradient) {

    public static Expansion at(double[] x, LatentSystem system, SymmetricMatrix priorPrecision, double[] theta) {
        int size = system.model.response().size();
        double[] eta = new double[size];
        double[] slope = new double[size];
        double[] curvature = new double[size];
        double[] third = new double[size];
        double logLikelihood = Parallel.sumOverRows(size, (from, to) -> {
            Likelihood likelihood = system.model.likelihood(theta);
            double[] derivatives = new double[4];
            double sum = 0;
            for (int i = from; i < to; i++) {
                eta[i] = system.eta(i, x);
                likelihood.derivatives(i, eta[i], derivatives);
                sum += derivatives[0];
                slope[i] = derivatives[1];
                curvature[i] = -derivatives[2];
                third[i] = derivatives[3];
            }
            return sum;
        });
        double[] deviation = Vectors.plus(x, -1, system.priorMean);
        double[] pull = priorPrecision.times(deviation);
        double[] gradient = system.model.matrix().transposeTimes(slope);
        Vectors.addScaled(gradient, -1, pull);
        return new Expansion(
                x, eta, logLikelihood - Vectors.dot(deviation, pull) / 2, slope, curvature, third, gradient);
    }
}
