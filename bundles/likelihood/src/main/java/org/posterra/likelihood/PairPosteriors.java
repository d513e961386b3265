package org.posterra.likelihood;

import java.util.stream.IntStream;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.GaussHermite;
import org.posterra.space.covariance.Covariance;

/**
 * The E step from each pair's own two responses, in time linear in the number of pairs: the Gaussian approximation at
 * the pair's mode, or Gauss-Hermite quadrature centred and scaled by it (Liu and Pierce 1994).
 */
final class PairPosteriors {
    private static final GaussHermite RULE = GaussHermite.of(9);
    private static final int MOST_STEPS = 100;

    final PairMoments moments;

    private final Glmm glmm;
    private final Pairs pairs;
    private final boolean quadrature;
    private double logLikelihood = Double.NaN;

    PairPosteriors(Glmm glmm, Pairs pairs, boolean quadrature, double[] start) {
        this.glmm = glmm;
        this.pairs = pairs;
        this.quadrature = quadrature;
        moments = new PairMoments(glmm, pairs);
        double[] x = glmm.alone(glmm.trend(start), glmm.covariance(start).variance());
        IntStream.range(0, pairs.size()).forEach(p -> moments.set(p, x[pairs.first()[p]], x[pairs.second()[p]], 0, 0));
    }

    /** The log pairwise likelihood at the parameters of the last quadrature. */
    double logLikelihood() {
        return logLikelihood;
    }

    /** Each search for a mode starts from the pair's last mean. */
    PairMoments expect(double[] parameters) {
        double[] trend = glmm.trend(parameters);
        logLikelihood = pairs.sum(1, (from, to, sums) -> {
            Pair pair = new Pair(glmm.covariance(parameters), trend);
            for (int p = from; p < to; p++) {
                pair.findMode(p);
                if (quadrature) {
                    sums[0] += pair.integrate(p);
                }
            }
        })[0];
        return moments;
    }

    /** The workspace of one thread. Here a and b are the two values of the field, x less the trend. */
    private final class Pair {
        private final Covariance covariance;
        private final double[] trend;
        private final double[] offset = glmm.offset();
        private final Likelihood likelihood = glmm.likelihood();
        private final double[] first = new double[4];
        private final double[] second = new double[4];
        private double own;
        private double cross;
        private double a;
        private double b;
        private double varianceA;
        private double varianceB;
        private double between;

        Pair(Covariance covariance, double[] trend) {
            this.covariance = covariance;
            this.trend = trend;
        }

        private double logPrior(double atA, double atB) {
            return -own * (atA * atA + atB * atB) / 2 - cross * atA * atB;
        }

        void findMode(int p) {
            int i = pairs.first()[p];
            int j = pairs.second()[p];
            double rho = covariance.correlation().at(pairs.distance()[p] / covariance.range());
            own = 1 / (covariance.variance() * (1 - rho) * (1 + rho));
            cross = -rho * own;
            a = moments.mean(p, 0) - trend[i];
            b = moments.mean(p, 1) - trend[j];
            double length = 1;
            for (int step = 0; step < MOST_STEPS && length > 1e-4; step++) {
                likelihood.derivatives(i, a + trend[i] + offset[i], first);
                likelihood.derivatives(j, b + trend[j] + offset[j], second);
                double scale = 1 / (own / covariance.variance() - own * (first[2] + second[2]) + first[2] * second[2]);
                varianceA = (own - second[2]) * scale;
                varianceB = (own - first[2]) * scale;
                between = -cross * scale;
                double slopeA = first[1] - own * a - cross * b;
                double slopeB = second[1] - own * b - cross * a;
                double stepA = varianceA * slopeA + between * slopeB;
                double stepB = between * slopeA + varianceB * slopeB;
                length = Math.max(Math.abs(stepA), Math.abs(stepB));
                a += length > 1 ? stepA / length : stepA;
                b += length > 1 ? stepB / length : stepB;
            }
            if (Double.isFinite(length)) {
                moments.set(p, a + trend[i], b + trend[j], (varianceA + varianceB) / 2, between);
            }
        }

        /** Replaces the pair's moments by exact ones, and returns its log probability. */
        double integrate(int p) {
            int i = pairs.first()[p];
            int j = pairs.second()[p];
            double sdA = Math.sqrt(varianceA);
            double sdB = Math.sqrt(Math.max(0, varianceB - between * between / varianceA));
            double top = first[0] + second[0] + logPrior(a, b);
            double[] sums = new double[5];
            for (int k = 0; k < RULE.size(); k++) {
                double u = sdA * RULE.node(k);
                double outer =
                        likelihood.logDensity(i, a + u + trend[i] + offset[i]) + RULE.node(k) * RULE.node(k) / 2 - top;
                for (int l = 0; l < RULE.size(); l++) {
                    double v = between / varianceA * u + sdB * RULE.node(l);
                    double mass = RULE.weight(k)
                            * RULE.weight(l)
                            * Math.exp(outer
                                    + likelihood.logDensity(j, b + v + trend[j] + offset[j])
                                    + logPrior(a + u, b + v)
                                    + RULE.node(l) * RULE.node(l) / 2);
                    sums[0] += mass;
                    sums[1] += mass * u;
                    sums[2] += mass * v;
                    sums[3] += mass * (u * u + v * v) / 2;
                    sums[4] += mass * u * v;
                }
            }
            double u = sums[1] / sums[0];
            double v = sums[2] / sums[0];
            if (Double.isFinite(u + v)) {
                moments.set(
                        p,
                        a + u + trend[i],
                        b + v + trend[j],
                        sums[3] / sums[0] - (u * u + v * v) / 2,
                        sums[4] / sums[0] - u * v);
            }
            return top + Math.log(sums[0] * sdA * sdB * Math.sqrt(own / covariance.variance()));
        }
    }
}
