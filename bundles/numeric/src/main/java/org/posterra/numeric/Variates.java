package org.posterra.numeric;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Draws from standard distributions, on the JDK's splittable generators so that parallel work stays repeatable. */
public final class Variates {
    private static final int FEW = 30;

    private Variates() {}

    /** The log of a Gamma(shape, rate 1) draw (Marsaglia and Tsang 2000); the log keeps tiny shapes from underflowing. */
    public static double logGamma(double shape, RandomGenerator random) {
        if (shape < 1) {
            return logGamma(shape + 1, random) - random.nextExponential() / shape;
        }
        double d = shape - 1.0 / 3;
        while (Double.isFinite(d)) {
            double z = random.nextGaussian();
            double v = Math.pow(1 + z / Math.sqrt(9 * d), 3);
            if (v > 0 && -random.nextExponential() < z * z / 2 + d * (1 - v + Math.log(v))) {
                return Math.log(d * v);
            }
        }
        return d;
    }

    public static double beta(double a, double b, RandomGenerator random) {
        return 1 / (1 + Math.exp(logGamma(b, random) - logGamma(a, random)));
    }

    /** Many trials are halved through the median of their uniforms, which has a beta distribution (Knuth 1997, 3.4.1). */
    public static double binomial(double trials, double probability, RandomGenerator random) {
        if (trials <= FEW) {
            return random.doubles((long) trials).filter(u -> u < probability).count();
        }
        double rank = Math.floor(trials / 2) + 1;
        double median = beta(rank, trials + 1 - rank, random);
        return median < probability
                ? rank + binomial(trials - rank, (probability - median) / (1 - median), random)
                : binomial(rank - 1, probability / median, random);
    }

    /** A large mean is reduced through the waiting time for many events, which has a gamma distribution. */
    public static double poisson(double mean, RandomGenerator random) {
        if (mean > FEW && Double.isFinite(mean)) {
            double events = Math.floor(0.875 * mean);
            double wait = Math.exp(logGamma(events, random));
            return wait < mean ? events + poisson(mean - wait, random) : binomial(events - 1, mean / wait, random);
        }
        double count = Double.isFinite(mean) ? 0 : mean;
        for (double time = random.nextExponential();
                time < mean && Double.isFinite(count);
                time += random.nextExponential()) {
            count++;
        }
        return count;
    }

    /** Puts the values in a random order, in place. */
    public static void shuffle(int[] values, RandomGenerator random) {
        for (int k = values.length - 1; k > 0; k--) {
            int other = random.nextInt(k + 1);
            int kept = values[k];
            values[k] = values[other];
            values[other] = kept;
        }
    }

    /** Independent standard normal draws. */
    public static double[] normals(int count, RandomGenerator random) {
        double[] draws = new double[count];
        Arrays.setAll(draws, i -> random.nextGaussian());
        return draws;
    }

    /** A standard multivariate t draw. */
    public static double[] student(int size, double degrees, RandomGenerator random) {
        return Vectors.scaled(normals(size, random), Math.sqrt(degrees / 2 / Math.exp(logGamma(degrees / 2, random))));
    }
}
