package org.posterra.inla;

import org.posterra.numeric.Normal;

/** Azzalini's (1985) density 2 phi(z) Phi(shape z) / scale, with z = (x - location) / scale. */
record SkewNormal(double location, double scale, double shape) implements Marginal {
    /** The family's skewness stops just short of 1. */
    private static final double MOST_SKEWNESS = 0.98;

    static SkewNormal withMoments(double mean, double sd, double skewness) {
        double limited = Math.max(-MOST_SKEWNESS, Math.min(MOST_SKEWNESS, skewness));
        double meanOverSd = Math.cbrt(2 * limited / (4 - Math.PI));
        double scale = sd * Math.sqrt(1 + meanOverSd * meanOverSd);
        double delta = meanOverSd * sd / scale * Math.sqrt(Math.PI / 2);
        return new SkewNormal(mean - meanOverSd * sd, scale, delta / Math.sqrt(1 - delta * delta));
    }

    @Override
    public double lowest() {
        return location - 6 * scale;
    }

    @Override
    public double highest() {
        return location + 6 * scale;
    }

    @Override
    public double density(double x) {
        double z = (x - location) / scale;
        return 2 * Math.exp(Normal.logDensity(z)) * Normal.cdf(shape * z) / scale;
    }
}
