package org.posterra.predict;

import org.posterra.model.family.MeanCurve;
import org.posterra.model.latent.EtaMixture;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Normal;

/**
 * One row of an {@link EtaMixture} at a time. Each component is a lognormal distribution, moved, scaled and perhaps turned
 * round to have its three moments. One instance serves one thread.
 */
final class SkewedEta {
    private static final double MOST_SKEWNESS = 1.2;
    private static final GaussHermite NARROW = GaussHermite.of(7);
    private static final GaussHermite WIDE = GaussHermite.of(21);
    private static final int MOST_STEPS = 60;

    private final EtaMixture mixture;
    private final double[] weights;

    /** A component is centre + width (exp(bend z) - 1) / bend, where z is standard normal. */
    private final double[] centres;

    private final double[] widths;
    private final double[] bends;
    private double density;
    private double responseMean;
    private double responseSd;

    SkewedEta(EtaMixture mixture) {
        this.mixture = mixture;
        weights = mixture.weights();
        centres = new double[weights.length];
        widths = new double[weights.length];
        bends = new double[weights.length];
    }

    /** Moves to a row, which has this mean, and this variance beyond its nodes. */
    void at(int row, double mean, double beyond) {
        for (int g = 0; g < weights.length; g++) {
            double own = mixture.variances()[g][row];
            double variance = Math.max(1e-30, own + mixture.scales()[g] * beyond);
            double share = Math.min(1, own / variance);
            double skewness = Math.max(
                    -MOST_SKEWNESS, Math.min(MOST_SKEWNESS, mixture.skewnesses()[g][row] * share * Math.sqrt(share)));
            double bend = Math.abs(skewness) < 1e-4 ? 1e-5 : skewness / (3 + 0.18 * skewness * skewness);
            double half = bend * bend / 2;
            bends[g] = bend;
            widths[g] = Math.sqrt(variance) / (1 + half * (1.5 + 1.3 * half));
            centres[g] = mean + mixture.shifts()[g][row] - widths[g] * bend / 2 * (1 + half / 2);
        }
    }

    private double value(int g, double z) {
        return centres[g] + widths[g] * (Math.exp(bends[g] * z) - 1) / bends[g];
    }

    /** P(eta <= x). It leaves the density there in {@link #density}. */
    double cdf(double x) {
        double sum = 0;
        density = 0;
        for (int g = 0; g < weights.length; g++) {
            double grown = 1 + bends[g] * (x - centres[g]) / widths[g];
            if (grown > 0 && grown < Double.POSITIVE_INFINITY) {
                double z = Math.log(grown) / bends[g];
                sum += weights[g] * Normal.cdf(z);
                density += weights[g] * Math.exp(Normal.logDensity(z)) / (widths[g] * grown);
            } else if (x > centres[g]) {
                sum += weights[g];
            }
        }
        return Math.min(1, sum);
    }

    /** The quantile with this normal score, by Newton's method between the least and greatest of the components'. */
    double quantile(double score, double probability) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        double x = 0;
        for (int g = 0; g < weights.length; g++) {
            double own = value(g, score);
            low = Math.min(low, own);
            high = Math.max(high, own);
            x += weights[g] * own;
        }
        for (int step = 0; step < MOST_STEPS && high > low; step++) {
            double excess = cdf(x) - probability;
            low = excess < 0 ? x : low;
            high = excess < 0 ? high : x;
            double next = x - excess / density;
            x = next >= low && next <= high ? next : (low + high) / 2;
            if (Math.abs(excess) < 2e-4 && x == next) {
                break;
            }
        }
        return x;
    }

    /** Finds the moments of the mean response. */
    void integrate(MeanCurve curve) {
        double middle = curve.mean(centres[0]);
        double first = 0;
        double second = 0;
        for (int g = 0; g < weights.length; g++) {
            GaussHermite rule = widths[g] < 0.8 ? NARROW : WIDE;
            for (int k = 0; k < rule.size(); k++) {
                // A tail that is heavy to the right is straightened far out, or the mean of its exponential would not
                // exist.
                double z = bends[g] > 0 ? Math.min(3, rule.node(k)) : rule.node(k);
                double gap = curve.mean(value(g, z) + widths[g] * (rule.node(k) - z)) - middle;
                first += weights[g] * rule.weight(k) * gap;
                second += weights[g] * rule.weight(k) * gap * gap;
            }
        }
        responseMean = middle + first;
        responseSd = Math.sqrt(Math.max(0, second - first * first));
    }

    double responseMean() {
        return responseMean;
    }

    double responseSd() {
        return responseSd;
    }
}
