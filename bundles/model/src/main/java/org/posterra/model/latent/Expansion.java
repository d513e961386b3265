package org.posterra.model.latent;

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

    public static Expansion at(double[] x, LatentSystem system, SymmetricMatrix priorPrecision, Likelihood likelihood) {
        double[] eta = system.eta(x);
        double[] slope = new double[eta.length];
        double[] curvature = new double[eta.length];
        double[] third = new double[eta.length];
        double[] derivatives = new double[4];
        double logLikelihood = 0;
        for (int i = 0; i < eta.length; i++) {
            likelihood.derivatives(i, eta[i], derivatives);
            logLikelihood += derivatives[0];
            slope[i] = derivatives[1];
            curvature[i] = -derivatives[2];
            third[i] = derivatives[3];
        }
        double[] deviation = Vectors.plus(x, -1, system.priorMean);
        double[] pull = priorPrecision.times(deviation);
        double[] gradient = system.model.matrix().transposeTimes(slope);
        Vectors.addScaled(gradient, -1, pull);
        return new Expansion(
                x, eta, logLikelihood - Vectors.dot(deviation, pull) / 2, slope, curvature, third, gradient);
    }
}
