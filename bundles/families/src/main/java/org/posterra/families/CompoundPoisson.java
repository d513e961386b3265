package org.posterra.families;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Outcome;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.numeric.LogGamma;
import org.posterra.numeric.Normal;
import org.posterra.numeric.RisingFactorial;
import org.posterra.numeric.Tails;
import org.posterra.numeric.Variates;

/**
 * Tweedie's distribution for a power between 1 and 2: the sum of a Poisson number of gamma amounts, with mean mu =
 * exp(eta) and variance phi mu^p. The number has mean mu^(2 - p) / (phi (2 - p)), and each amount has shape
 * (2 - p) / (p - 1) and scale phi (p - 1) mu^(p - 1).
 */
final class CompoundPoisson implements Outcome {
    /** Terms this far below the largest, on the log scale, are negligible. */
    private static final double NEGLIGIBLE = 34;

    private static final int REMEMBERED_TERMS = 128;

    /** With so many amounts behind a value, or so much shape, the saddlepoint approximation is good to 0.001. */
    private static final double SADDLEPOINT = 6;

    private final double phi;
    private final double power;
    private final double shape;
    private final double[] denominators = new double[REMEMBERED_TERMS];

    CompoundPoisson(double phi, double power) {
        this.phi = phi;
        this.power = power;
        shape = (2 - power) / (power - 1);
        Arrays.setAll(denominators, j -> j == 0 ? 0 : logDenominator(j));
    }

    private double logDenominator(double count) {
        return RisingFactorial.logFactorial(count) + LogGamma.of(count * shape, Math.log(count * shape));
    }

    /** The mean number of amounts. */
    private double events(double eta) {
        return Math.exp((2 - power) * eta) / (phi * (2 - power));
    }

    private double scale(double eta) {
        return phi * (power - 1) * Math.exp((power - 1) * eta);
    }

    /** Writes the part of the log density that depends on eta, with its derivatives. */
    void derivatives(double y, double eta, double[] out) {
        double first = y > 0 ? y / scale(eta) : 0;
        double second = events(eta);
        double a = 1 - power;
        double b = 2 - power;
        LogProbabilities.set(
                out,
                -first - second,
                -a * first - b * second,
                -a * a * first - b * b * second,
                -a * a * a * first - b * b * b * second);
    }

    double logKernel(double y, double eta) {
        return (y > 0 ? -y / scale(eta) : 0) - events(eta);
    }

    /**
     * The rest of the log density: the series of Dunn and Smyth (2005), summed outwards from its largest term. Where it is
     * wide its terms are a smooth bell, so a few evenly spaced ones give the sum.
     */
    double logNormaliser(double y) {
        if (y == 0) {
            return 0;
        }
        double logY = Math.log(y);
        double logRatio = shape * (logY - Math.log(phi * (power - 1))) - Math.log(phi * (2 - power));
        double peak = Math.max(1, Math.rint(events(logY)));
        double stride = Math.max(1, Math.floor(Math.sqrt(peak / (1 + shape)) / 2));
        double top = logTerm(peak, logRatio);
        double sum = 1;
        for (int side = -1; side <= 1; side += 2) {
            double fall = 0;
            for (int k = 1; k < 1000 && fall > -NEGLIGIBLE && peak + side * k * stride >= 1; k++) {
                fall = logTerm(peak + side * k * stride, logRatio) - top;
                sum += Math.exp(fall);
            }
        }
        return top + Math.log(stride * sum) - logY;
    }

    private double logTerm(double count, double logRatio) {
        return count * logRatio - (count < REMEMBERED_TERMS ? denominators[(int) count] : logDenominator(count));
    }

    @Override
    public MeanCurve curve() {
        return MeanCurve.of(Link.LOG);
    }

    @Override
    public double cdf(double y, double eta, double trials) {
        double events = events(eta);
        if (!(y > 0)) {
            return y < 0 ? 0 : Math.exp(-events);
        }
        if (events(Math.log(y)) * Math.min(1, shape) > SADDLEPOINT) {
            return saddlepoint(y, eta);
        }
        double x = y / scale(eta);
        double logEvents = Math.log(events);
        double logMass = -events;
        double sum = Math.exp(logMass);
        for (int j = 1; j < 5000 && Double.isFinite(logMass) && (j < events || logMass > -18); j++) {
            logMass += logEvents - Math.log(j);
            if (logMass > -18) {
                double below = Tails.gamma(j * shape, x);
                sum += Math.exp(logMass) * below;
                if (below < 1e-8) {
                    break;
                }
            }
        }
        return Math.min(1, sum);
    }

    /** Barndorff-Nielsen's (1986) r*, from the root of the deviance and the gap in the canonical parameter. */
    private double saddlepoint(double y, double eta) {
        double gap = Math.max(-300, Math.min(300, eta - Math.log(y)));
        double size = Math.pow(y, 2 - power) / phi;
        if (Math.abs(gap) < 1e-4) {
            return Normal.cdf(-gap * Math.sqrt(size) + power / (6 * Math.sqrt(size)));
        }
        double canonical = -Math.expm1((1 - power) * gap) / (1 - power);
        double root =
                -Math.signum(gap) * Math.sqrt(2 * size * (canonical + Math.expm1((2 - power) * gap) / (2 - power)));
        return Normal.cdf(root + Math.log(canonical * Math.sqrt(size) / root) / root);
    }

    double sample(double eta, RandomGenerator random) {
        double count = Variates.poisson(events(eta), random);
        return count == 0 ? 0 : scale(eta) * Math.exp(Variates.logGamma(count * shape, random));
    }
}
