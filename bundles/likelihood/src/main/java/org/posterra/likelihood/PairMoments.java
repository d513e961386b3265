package org.posterra.likelihood;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.posterra.space.covariance.Covariance;

/**
 * The mean and covariance of each pair's x, and from them the sum over pairs of E log N(x; H beta, S). A pair's S has
 * the eigenvalues sigma^2 (1 + rho) and sigma^2 (1 - rho), for the sum and the difference of its two values; so each
 * adds -(log lambda + E / lambda) / 2, where E is half the expected square of that combination's residual.
 */
final class PairMoments implements Expected {
    private final Glmm glmm;
    private final Pairs pairs;

    /** For each pair: the two means, and half the variances of the sum and of the difference. */
    private final double[] moments;

    PairMoments(Glmm glmm, Pairs pairs) {
        this.glmm = glmm;
        this.pairs = pairs;
        moments = new double[4 * pairs.size()];
    }

    void set(int pair, double first, double second, double meanVariance, double covariance) {
        moments[4 * pair] = first;
        moments[4 * pair + 1] = second;
        moments[4 * pair + 2] = meanVariance + covariance;
        moments[4 * pair + 3] = meanVariance - covariance;
    }

    double mean(int pair, int side) {
        return moments[4 * pair + side];
    }

    @Override
    public double value(double[] parameters) {
        double[] trend = glmm.trend(parameters);
        Covariance covariance = glmm.covariance(parameters);
        return pairs.sum(1, (from, to, sums) -> {
            for (int p = from; p < to; p++) {
                double between = covariance.at(pairs.distance()[p]);
                double a = moments[4 * p] - trend[pairs.first()[p]];
                double b = moments[4 * p + 1] - trend[pairs.second()[p]];
                double plus = covariance.variance() + between;
                double minus = covariance.variance() - between;
                sums[0] -= (Math.log(plus * minus)
                                + ((a + b) * (a + b) / 2 + moments[4 * p + 2]) / plus
                                + ((a - b) * (a - b) / 2 + moments[4 * p + 3]) / minus)
                        / 2;
            }
        })[0];
    }

    @Override
    public Local expand(double[] parameters) {
        int size = parameters.length;
        double[] trend = glmm.trend(parameters);
        double[] sums = pairs.sum(1 + size + size * size, (from, to, own) -> {
            Adder adder = new Adder(parameters, trend);
            IntStream.range(from, to).forEach(p -> adder.add(p, own));
        });
        double[][] information = new double[size][size];
        IntStream.range(0, size)
                .forEach(i ->
                        Arrays.setAll(information[i], j -> sums[1 + size + Math.max(i, j) * size + Math.min(i, j)]));
        return new Local(sums[0], Arrays.copyOfRange(sums, 1, 1 + size), information);
    }

    /** The score of each group of pairs. */
    double[][] scores(double[] parameters, int groups, IntUnaryOperator group) {
        int size = parameters.length;
        double[][] sums = new double[groups][1 + size + size * size];
        Adder adder = new Adder(parameters, glmm.trend(parameters));
        IntStream.range(0, pairs.size()).forEach(p -> adder.add(p, sums[group.applyAsInt(p)]));
        return Arrays.stream(sums)
                .map(own -> Arrays.copyOfRange(own, 1, 1 + size))
                .toArray(double[][]::new);
    }

    /** Adds a pair's value, score and the lower triangle of its information to one flat array. */
    private final class Adder {
        private final double[] trend;
        private final Covariance covariance;
        private final double[] correlation = new double[3];
        private final double[] column;
        private final int size;

        Adder(double[] parameters, double[] trend) {
            this.trend = trend;
            covariance = glmm.covariance(parameters);
            size = parameters.length;
            column = new double[size - 2];
        }

        void add(int p, double[] sums) {
            covariance.correlation().derivatives(pairs.distance()[p] / covariance.range(), correlation);
            int i = pairs.first()[p];
            int j = pairs.second()[p];
            sums[0] -= Math.log(
                            covariance.variance() * covariance.variance() * (1 + correlation[0]) * (1 - correlation[0]))
                    / 2;
            for (int side = 0; side < 2; side++) {
                double sign = 1 - 2.0 * side;
                for (int k = 0; k < column.length; k++) {
                    column[k] = glmm.columns()[i][k] + sign * glmm.columns()[j][k];
                }
                addSide(
                        sign,
                        moments[4 * p] - trend[i] + sign * (moments[4 * p + 1] - trend[j]),
                        moments[4 * p + 2 + side],
                        sums);
            }
        }

        private void addSide(double sign, double residual, double variance, double[] sums) {
            int range = size - 2;
            int rangeRow = 1 + size + range * size;
            int sigmaRow = rangeRow + size;
            double reciprocal = 1 / (1 + sign * correlation[0]);
            double precision = reciprocal / covariance.variance();
            double ratio = (residual * residual / 2 + variance) * precision;
            // The first two derivatives of log lambda in the log range; in log sigma they are 2 and 0.
            double slope = sign * correlation[1] * reciprocal;
            double bend = sign * correlation[2] * reciprocal - slope * slope;
            sums[0] -= ratio / 2;
            sums[1 + range] += (ratio - 1) * slope / 2;
            sums[2 + range] += ratio - 1;
            sums[rangeRow + range] += (ratio * slope * slope - (ratio - 1) * bend) / 2;
            sums[sigmaRow + range] += ratio * slope;
            sums[sigmaRow + range + 1] += 2 * ratio;
            for (int k = 0; k < range; k++) {
                double weighted = column[k] * precision / 2;
                sums[1 + k] += residual * weighted;
                sums[rangeRow + k] += residual * weighted * slope;
                sums[sigmaRow + k] += 2 * residual * weighted;
                for (int l = 0; l <= k; l++) {
                    sums[1 + size + k * size + l] += weighted * column[l];
                }
            }
        }
    }
}
