package org.posterra.model.coding;

import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.predictive.Altered;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Roots;

/**
 * Observations some of which are known only to lie at or below their value, or above it. The likelihood of such a row is
 * the family's distribution function there, or one less that.
 */
final class CensoredValues extends Altered {
    /** A smaller tail is lost in the rounding of a distribution function. */
    private static final double LEAST_TAIL = 1e-7;

    /** For differences, in the widths of the likelihood of an exact value. */
    private static final double STEP = 0.03;

    private static final int MOST_DOUBLINGS = 60;

    private final int[] sides;

    CensoredValues(Observations inner, int[] sides) {
        super(inner);
        this.sides = sides;
    }

    @Override
    public boolean isCensored(int row) {
        return sides[row] != 0;
    }

    @Override
    protected int rowOf(int row) {
        return isCensored(row) ? -1 : row;
    }

    @Override
    public int extreme(int row) {
        return isCensored(row) ? sides[row] : inner.extreme(row);
    }

    @Override
    public Likelihood at(double[] theta) {
        return new Tails(inner.at(theta));
    }

    private final class Tails implements Likelihood {
        private final Likelihood exact;
        private final double[] scratch = new double[4];

        Tails(Likelihood exact) {
            this.exact = exact;
        }

        @Override
        public double logDensity(int row, double eta) {
            if (!isCensored(row)) {
                return exact.logDensity(row, eta);
            }
            if (inner.isGaussian()) {
                return Normal.logCdf(score(row, eta));
            }
            double tail = tail(row, eta);
            return tail >= LEAST_TAIL ? Math.log(tail) : farOut(row, eta);
        }

        private double tail(int row, double eta) {
            return sides[row] < 0 ? exact.cdf(row, eta) : 1 - exact.cdf(row, eta);
        }

        /** How many standard deviations of a normal noise eta lies on the right side of the limit. It leaves the precision in the scratch. */
        private double score(int row, double eta) {
            exact.derivatives(row, eta, scratch);
            return -sides[row] * scratch[1] / Math.sqrt(-scratch[2]);
        }

        /** Beyond the least tail, it falls as the density at the limit does. */
        private double farOut(int row, double eta) {
            double reach = inner.spread();
            for (int k = 0; k < MOST_DOUBLINGS && !(tail(row, eta + sides[row] * reach) >= LEAST_TAIL); k++) {
                reach *= 2;
            }
            double edge = eta
                    + sides[row] * Roots.increasing(moved -> tail(row, eta + sides[row] * moved), LEAST_TAIL, 0, reach);
            return Math.log(LEAST_TAIL) + exact.logDensity(row, eta) - exact.logDensity(row, edge);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            if (!isCensored(row)) {
                exact.derivatives(row, eta, out);
            } else if (inner.isGaussian()) {
                double z = score(row, eta);
                double hazard = Normal.densityOverCdf(z);
                double bend = -hazard * (z + hazard);
                LogProbabilities.set(out, z, sides[row] * Math.sqrt(-scratch[2]), 0, 0);
                compose(out, Normal.logCdf(z), hazard, bend, -bend * (z + 2 * hazard) - hazard);
            } else {
                differences(row, eta, out);
            }
        }

        private void differences(int row, double eta, double[] out) {
            exact.derivatives(row, eta, out);
            double middle = logDensity(row, eta);
            if (middle < Math.log(2 * LEAST_TAIL)) {
                out[0] = middle;
                return;
            }
            double h = STEP / Math.sqrt(Math.abs(out[2]) + Math.pow(inner.spread(), -2));
            double[] side = DoubleStream.of(-2, -1, 1, 2)
                    .map(k -> Math.log(tail(row, eta + k * h)) - middle)
                    .toArray();
            LogProbabilities.set(
                    out,
                    middle,
                    (8 * (side[2] - side[1]) - side[3] + side[0]) / (12 * h),
                    (16 * (side[2] + side[1]) - side[3] - side[0]) / (12 * h * h),
                    (side[3] - side[0] - 2 * (side[2] - side[1])) / (2 * h * h * h));
        }

        @Override
        public double cdf(int row, double eta) {
            return sides[row] > 0 ? 1 : exact.cdf(row, eta);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return exact.sample(row, eta, random);
        }
    }
}
