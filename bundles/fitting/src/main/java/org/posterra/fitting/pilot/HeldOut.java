package org.posterra.fitting.pilot;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.fitting.laplace.Expansion;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.NewObservation;
import org.posterra.model.predictive.Predictive;
import org.posterra.numeric.Vectors;

/**
 * How well a pilot fit predicts each row from the others, on one measure for every family: the log probability of the
 * interval that rounds to the row's value. So counts, masses at zero and densities compare, and the unit does not matter.
 *
 * @param ownShare how much of its fitted eta a row owes to its own value, on average
 *
 *
 */
record HeldOut(double[] logProbabilities, double ownShare) {
    /** Below this probability, the density times the width of the interval is as good as its integral. */
    private static final double NARROW = 0.1;

    private static final double LEAST_LOG = -700;

    /** Each eta's prediction from the other rows is its Gaussian marginal without the row's own term. */
    static HeldOut of(PilotFit fit, double step) {
        Model model = fit.model();
        double[] theta = fit.mode().theta();
        Expansion at = fit.mode().mode().expansion();
        double[] variances = model.matrix().quadraticForms(fit.mode().covariance());
        Likelihood likelihood = model.likelihood(theta);
        Observations observations = model.observations();
        Optional<Outcome> outcome =
                model.family().outcome(model.design().link(), Outcome.Expectation.at(model.familyTheta(theta)));
        double[] logs = new double[variances.length];

        for (int row = 0; row < logs.length; row++) {
            double own = Math.max(variances[row], Math.pow(1e-8 * observations.spread(), 2));
            double variance = own / Math.max(1e-10, 1 - at.curvature()[row] * own);
            double mean = at.eta()[row] - at.slope()[row] * variance;
            double log = new Predictive(observations, likelihood, row, mean, variance).logDensity(at.eta()[row], 9)
                    + (observations.hasMass(row) ? 0 : Math.log(step));
            if (!observations.isDiscrete()
                    && !observations.hasMass(row)
                    && outcome.isPresent()
                    && log > Math.log(NARROW)) {
                NewObservation next = new NewObservation(outcome.get(), mean, Math.sqrt(variance), 1);
                double value = model.response().values()[row];
                log = Math.log(next.cdf(value + step / 2) - next.cdf(value - step / 2));
            }
            logs[row] = log > LEAST_LOG ? log : LEAST_LOG;
        }
        return new HeldOut(logs, Vectors.dot(at.curvature(), variances) / logs.length);
    }

    /** The width of a value's interval: one for whole numbers, which may be counts, and otherwise the least gap between two values. */
    static double step(Response response) {
        double[] sorted = response.values().clone();
        Arrays.sort(sorted);
        double noise = 1e-9 * (sorted[sorted.length - 1] - sorted[0]);
        return response.isCountsUpTo(Double.POSITIVE_INFINITY)
                ? 1
                : IntStream.range(1, sorted.length)
                        .mapToDouble(k -> sorted[k] - sorted[k - 1])
                        .filter(gap -> gap > noise)
                        .min()
                        .orElse(1);
    }

    /** With the scores of another part of the same likelihood, if there is one. */
    HeldOut plus(Optional<HeldOut> other) {
        return other.map(part -> new HeldOut(Vectors.plus(logProbabilities, 1, part.logProbabilities), ownShare))
                .orElse(this);
    }

    double total() {
        return StatUtils.sum(logProbabilities);
    }

    /** The standard error of the difference of the totals. */
    double errorAgainst(HeldOut other) {
        return Math.sqrt(logProbabilities.length
                * StatUtils.variance(Vectors.plus(logProbabilities, -1, other.logProbabilities)));
    }
}
