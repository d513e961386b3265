package org.posterra.model.predictive;

import java.util.Arrays;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/** What a Gaussian belief about one eta says of that row's observation. */
public record Predictive(Observations observations, Likelihood likelihood, int row, double mean, double variance) {
    /** When the likelihood is this much sharper than the belief, it is taken as a normal step for the PIT. */
    private static final double SHARP = 30;

    private static final int MOST_STEPS = 200;

    /** The eta at which likelihood times belief peaks, by Newton steps that are capped and halved. */
    public double peak() {
        double[] derivatives = new double[4];
        double eta = mean;
        for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
            likelihood.derivatives(row, eta, derivatives);
            double precision = Math.abs(derivatives[2]) + 1 / variance;
            double step = (derivatives[1] - (eta - mean) / variance) / precision;
            double current = logJoint(eta);
            while (!(logJoint(eta + step) >= current) && step * step * precision > 1e-12) {
                step /= 2;
            }
            if (!(step * step * precision > 1e-10)) {
                break;
            }
            eta += step;
        }
        return eta;
    }

    private double logJoint(double eta) {
        return likelihood.logDensity(row, eta) - (eta - mean) * (eta - mean) / (2 * variance);
    }

    /** The log predictive density of the observation, by Gauss-Hermite quadrature about the peak. */
    public double logDensity(double peak) {
        return logDensity(peak, 41);
    }

    /** The same with so many points. */
    public double logDensity(double peak, int points) {
        double[] derivatives = new double[4];
        likelihood.derivatives(row, peak, derivatives);
        double sd = 1 / Math.sqrt(Math.max(0, -derivatives[2]) + 1 / variance);
        GaussHermite rule = GaussHermite.of(points);
        double[] terms = new double[rule.size()];
        Arrays.setAll(
                terms,
                k -> Math.log(rule.weight(k)) + logJoint(peak + sd * rule.node(k)) + rule.node(k) * rule.node(k) / 2);
        return Vectors.logSumExp(terms) + Math.log(sd / Math.sqrt(variance));
    }

    /** The probability of a value no greater than the observation; {@code near} is an eta that explains it well. */
    public double pit(double near) {
        double[] derivatives = new double[4];
        likelihood.derivatives(row, near, derivatives);
        double sharpness = -derivatives[2] * variance;
        if ((observations.isGaussian() && !observations.hasMass(row))
                || (sharpness > SHARP && observations.extreme(row) == 0)) {
            // As a function of eta the distribution function is nearly a normal step; find its middle.
            double width = 1 / Math.sqrt(-derivatives[2]);
            double top = near - derivatives[1] / derivatives[2];
            double atTop = Math.max(1e-6, Math.min(1 - 1e-6, likelihood.cdf(row, top)));
            return Normal.cdf((top + width * Normal.quantile(atTop) - mean) / Math.sqrt(variance + width * width));
        }
        double difficulty = Math.max(sharpness, variance / 2);
        GaussHermite rule = GaussHermite.of(difficulty < 0.3 ? 5 : difficulty < 4 ? 15 : 121);
        double sum = 0;
        for (int k = 0; k < rule.size(); k++) {
            if (rule.weight(k) > 1e-9) {
                sum += rule.weight(k) * likelihood.cdf(row, mean + Math.sqrt(variance) * rule.node(k));
            }
        }
        return Math.max(0, Math.min(1, sum));
    }
}
