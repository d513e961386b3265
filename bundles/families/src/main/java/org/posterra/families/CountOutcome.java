package org.posterra.families;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Outcome;

/** A new count, with its distribution function at whole numbers that are within its range. */
record CountOutcome(MeanCurve curve, Cumulative cumulative) implements Outcome {
    /** Up to so many terms are summed, which is quicker than an incomplete beta or gamma function. */
    private static final int SHORT_SUM = 40;

    /** P(Y <= count) for a mean, which is for each trial if there are trials. */
    interface Cumulative {
        double at(double count, double mean, double trials);
    }

    static Optional<Outcome> of(Link link, Cumulative cumulative) {
        return Optional.of(new CountOutcome(MeanCurve.of(link), cumulative));
    }

    static boolean isShort(double count, double logFirst) {
        return count <= SHORT_SUM && logFirst > -600;
    }

    /** The sum of the masses from zero to a count, from the first and the ratio of each to the one before. */
    static double sum(double count, double logFirst, DoubleUnaryOperator ratio) {
        double term = Math.exp(logFirst);
        double sum = term;
        for (int k = 0; k < count; k++) {
            term *= ratio.applyAsDouble(k);
            sum += term;
        }
        return Math.min(1, sum);
    }

    @Override
    public double cdf(double y, double eta, double trials) {
        if (y < 0 || (curve.link().isForProbabilities() && y >= trials)) {
            return y < 0 ? 0 : 1;
        }
        return cumulative.at(Math.floor(y), curve.mean(Math.min(eta, 600)), trials);
    }

    @Override
    public boolean isDiscrete() {
        return true;
    }
}
