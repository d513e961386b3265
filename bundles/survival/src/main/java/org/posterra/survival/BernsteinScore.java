package org.posterra.survival;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.model.family.Link;
import org.posterra.model.family.Times;
import org.posterra.numeric.Differentiable;
import org.posterra.numeric.Vectors;

/**
 * The log likelihood as a function of a Bernstein baseline's parameters, with its gradient. One more parameter, if it is there, is added to every eta.
 * Sampling spends most of its time here, so the polynomials share their powers and nothing is taken on the log scale.
 */
final class BernsteinScore implements Differentiable {
    private static final int J = BernsteinCurve.DEGREE;

    private final BernsteinBaseline baseline;
    private final Times times;
    private final Law centre;

    /** Of the left ends, the right ends and the entries; less eta if the model is accelerated. */
    private final double[][] logTimes;

    private final double[] ratios;
    private final double constant;

    BernsteinScore(BernsteinBaseline baseline, Times times, double[] eta) {
        this.baseline = baseline;
        this.times = times;
        centre = Law.of(baseline.centre());
        boolean accelerated = baseline.isAccelerated();
        logTimes = Stream.of(times.left(), times.right(), times.entry())
                .map(own -> Vectors.map(own, eta, (time, shift) -> Math.log(time) - (accelerated ? shift : 0)))
                .toArray(double[][]::new);
        ratios = Vectors.map(eta, value -> accelerated ? 1 : Math.exp(value));
        constant = IntStream.range(0, eta.length)
                .filter(times::isExact)
                .mapToDouble(row -> (accelerated ? 0 : eta[row]) - Math.log(times.left()[row]))
                .sum();
    }

    @Override
    public double at(double[] theta, double[] gradient) {
        Pass pass = new Pass(theta);
        double value = constant;
        for (int row = 0; row < ratios.length; row++) {
            value += pass.add(row);
        }
        gradient[0] += Math.exp(theta[1]) * pass.byZ;
        gradient[1] += pass.byLogShape;
        if (theta.length > BernsteinCurve.PARAMETERS) {
            gradient[BernsteinCurve.PARAMETERS] +=
                    baseline.isAccelerated() ? -Math.exp(theta[1]) * pass.byZ : pass.byShift;
        }
        double[] byWeight = new double[J];
        double later = 0;
        for (int k = J - 1; k >= 0; k--) {
            later += pass.bySurvival[k] * BernsteinCurve.choose(J, k + 1);
            byWeight[k] = later + pass.byDensity[k] * J * BernsteinCurve.choose(J - 1, k);
        }
        double average = Vectors.dot(byWeight, pass.weights);
        double total = Arrays.stream(theta, BernsteinCurve.FIRST_WEIGHT, BernsteinCurve.PARAMETERS)
                .map(BernsteinCurve::softplus)
                .sum();
        for (int k = 0; k < J; k++) {
            int index = BernsteinCurve.FIRST_WEIGHT + k;
            gradient[index] += (byWeight[k] - average) / total * Link.LOGIT.invert(theta[index]);
        }
        return value;
    }

    /** The baseline at one time, in the monomials s^k (1 - s)^(J - 1 - k). */
    private static final class End {
        final double[] monomials = new double[J];
        double z;
        double s;
        double c;
        double logCentreDensity;
        double centreSlope;
        double centreDensity;
        double survival;
        double failure;
        double density;
    }

    /** One run through the rows. */
    private final class Pass {
        final double[] weights;
        final double[] bySurvival = new double[J];
        final double[] byDensity = new double[J];
        double byZ;
        double byLogShape;
        double byShift;

        private final double[] theta;
        private final double shape;
        private final double origin;
        private final double logFactor;
        private final double factor;
        private final boolean odds = baseline.link() == Link.LOGIT && !baseline.isAccelerated();
        private final double[][] coefficients = new double[3][J];
        private final double[] jet = new double[4];
        private final End lower = new End();
        private final End upper = new End();

        Pass(double[] theta) {
            this.theta = theta;
            shape = Math.exp(theta[1]);
            double shift = theta.length > BernsteinCurve.PARAMETERS ? theta[BernsteinCurve.PARAMETERS] : 0;
            origin = (baseline.isAccelerated() ? shift : 0) - theta[0];
            logFactor = baseline.isAccelerated() ? 0 : shift;
            factor = Math.exp(logFactor);
            weights = BernsteinCurve.weights(theta);
            double[] sums = Vectors.cumulative(weights);
            for (int k = 0; k < J; k++) {
                coefficients[0][k] = sums[k] * BernsteinCurve.choose(J, k + 1);
                coefficients[1][k] = Math.max(0, 1 - sums[k] + weights[k]) * BernsteinCurve.choose(J, k);
                coefficients[2][k] = weights[k] * J * BernsteinCurve.choose(J - 1, k);
            }
        }

        private End evaluate(End end, double logTime) {
            end.z = shape * (logTime - origin);
            centre.logSurvival(end.z, jet);
            double s = Math.exp(jet[0]);
            double c = jet[0] > -1e-5 ? -Math.expm1(jet[0]) : 1 - s;
            // The density is the hazard times s, which spares a second call for the Weibull centre.
            end.centreDensity = -jet[1] * s;
            end.centreSlope = jet[1] + jet[2] / jet[1];
            end.logCentreDensity = jet[0] + (centre == Law.Standard.EXTREME ? end.z : Math.log(-jet[1]));
            double[] m = end.monomials;
            double power = 1;
            for (int k = 0; k < J; k++) {
                m[k] = power;
                power *= s;
            }
            double survival = 0;
            double failure = 0;
            double density = 0;
            power = 1;
            for (int k = J - 1; k >= 0; k--) {
                double monomial = m[k] * power;
                m[k] = monomial;
                power *= c;
                survival += coefficients[0][k] * monomial;
                failure += coefficients[1][k] * monomial;
                density += coefficients[2][k] * monomial;
            }
            end.s = s;
            end.c = c;
            end.survival = s * survival;
            end.failure = c * failure;
            end.density = density;
            return end;
        }

        private double logSurvival(End end, double ratio) {
            return odds
                    ? Math.log(end.survival / (end.survival + ratio * end.failure))
                    : ratio * Math.log(end.survival);
        }

        /** Adds a multiple of the gradient of a row's log survival. */
        private void pullSurvival(End end, double ratio, double multiple) {
            byShift += multiple
                    * ratio
                    * (odds ? -end.failure / (end.survival + ratio * end.failure) : Math.log(end.survival));
            pull(end, multiple * ratio / (end.survival * (odds ? end.survival + ratio * end.failure : 1)));
        }

        /** Adds a multiple of the gradient of the baseline's survival. */
        private void pull(End end, double multiple) {
            Vectors.addScaled(bySurvival, multiple * end.s, end.monomials);
            pullZ(end, -multiple * end.density * end.centreDensity);
        }

        private void pullZ(End end, double slope) {
            byZ += slope;
            byLogShape += slope * end.z;
        }

        double add(int row) {
            double ratio = factor * ratios[row];
            double value = times.isExact(row) ? exact(evaluate(lower, logTimes[0][row]), ratio) : censored(row, ratio);
            if (times.entry()[row] > 0) {
                value -= logSurvival(evaluate(lower, logTimes[2][row]), ratio);
                pullSurvival(lower, ratio, -1);
            }
            return value;
        }

        private double exact(End end, double ratio) {
            double rising = 0;
            double reciprocal = 1 / end.density;
            for (int k = 0; k < J; k++) {
                double share = end.monomials[k] * reciprocal;
                byDensity[k] += share;
                rising += k * coefficients[2][k] * share;
            }
            pullZ(end, end.centreSlope - end.centreDensity * (rising / end.s - (J - 1 - rising) / end.c));
            byLogShape++;
            double spread = end.survival + ratio * end.failure;
            pull(end, odds ? 2 * (ratio - 1) / spread : (ratio - 1) / end.survival);
            double logSurvival = odds ? 0 : Math.log(end.survival);
            byShift += 1 + ratio * (odds ? -2 * end.failure / spread : logSurvival);
            return theta[1]
                    + logFactor
                    + end.logCentreDensity
                    + Math.log(odds ? end.density / (spread * spread) : end.density)
                    + (ratio - 1) * logSurvival;
        }

        private double censored(int row, double ratio) {
            boolean started = times.left()[row] > 0;
            double value = started ? logSurvival(evaluate(lower, logTimes[0][row]), ratio) : 0;
            double excess = 0;
            if (times.hasEvent(row) && evaluate(upper, logTimes[1][row]).survival > 0) {
                excess = 1 / Math.expm1(value - logSurvival(upper, ratio));
                pullSurvival(upper, ratio, -excess);
            }
            if (started) {
                pullSurvival(lower, ratio, 1 + excess);
            }
            return value - Math.log1p(excess);
        }
    }
}
