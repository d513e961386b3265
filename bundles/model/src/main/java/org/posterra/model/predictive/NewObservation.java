package org.posterra.model.predictive;

import java.util.function.DoubleUnaryOperator;
import org.posterra.model.family.Link;
import org.posterra.model.family.Outcome;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Normal;

/** The distribution of a new observation when its eta is normal with this mean and standard deviation. */
public record NewObservation(Outcome outcome, double mean, double sd, double trials) {
    private static final GaussHermite RULE = GaussHermite.of(11);

    /** The rule serves if the distribution function falls by less than this between any two of its nodes. */
    private static final double GENTLE = 0.3;

    private static final double REACH = 5;
    private static final double TOLERANCE = 1e-4;
    private static final int DEEPEST = 16;
    private static final int MOST_STEPS = 80;

    /** A limit of a continuous response that lies further than this from eta, through the link, is the end of its range. */
    static final double FURTHEST = 14;

    private Link link() {
        return outcome.curve().link();
    }

    /** P(Y <= y). */
    public double cdf(double y) {
        if (outcome.noise().isPresent()) {
            return Normal.cdf(
                    (link().apply(y) - mean) / Math.hypot(sd, outcome.noise().getAsDouble()));
        }
        double[] values = new double[RULE.size()];
        double sum = 0;
        boolean gentle = true;
        for (int k = 0; k < values.length && gentle; k++) {
            values[k] = given(y, RULE.node(k));
            sum += RULE.weight(k) * values[k];
            gentle = k == 0 || Math.abs(values[k] - values[k - 1]) < GENTLE;
        }
        if (!gentle) {
            double middle = given(y, 0);
            sum = refine(y, -REACH, 0, given(y, -REACH), middle, 0) + refine(y, 0, REACH, middle, given(y, REACH), 0);
        }
        return Math.max(0, Math.min(1, sum));
    }

    private double given(double y, double z) {
        return outcome.cdf(y, mean + sd * z, trials);
    }

    /**
     * The integral between two standard scores, by halving. The integrand is monotone, so a step cannot hide between two
     * equal ends. Each piece has its exact normal mass, and Simpson's rule gives its mean value.
     */
    private double refine(double y, double from, double to, double first, double last, int depth) {
        double mass = Normal.cdf(to) - Normal.cdf(from);
        double fall = Math.abs(first - last);
        if (!(fall * mass >= TOLERANCE / 10)) {
            return mass * (first + last) / 2;
        }
        double centre = (from + to) / 2;
        double middle = given(y, centre);
        double bend = first + last - 2 * middle;
        if (depth == DEEPEST || (depth > 1 && fall < GENTLE && Math.abs(bend) * mass < 10 * TOLERANCE)) {
            double left = Math.exp(Normal.logDensity(from));
            double inner = 4 * Math.exp(Normal.logDensity(centre));
            double right = Math.exp(Normal.logDensity(to));
            return mass * (left * first + inner * middle + right * last) / (left + inner + right);
        }
        return refine(y, from, centre, first, middle, depth + 1) + refine(y, centre, to, middle, last, depth + 1);
    }

    /**
     * A quantile on a scale on which it varies smoothly with the mean and the standard deviation: through the link; and
     * for a count, of the count plus a uniform number. {@link #value} turns it back.
     */
    double position(double probability) {
        if (outcome.noise().isPresent()) {
            return mean
                    + Normal.quantile(probability)
                            * Math.hypot(sd, outcome.noise().getAsDouble());
        }
        return outcome.isDiscrete() ? countPosition(probability) : continuousPosition(probability);
    }

    /** The quantile at a {@link #position}. */
    double value(double position) {
        if (position < outcome.curve().floor()) {
            return outcome.curve().floor();
        }
        if (outcome.isDiscrete()) {
            return Math.max(0, Math.ceil(link().invert(position) * (link().isForProbabilities() ? trials + 1 : 1)) - 1);
        }
        boolean atEnd =
                link() != Link.IDENTITY && outcome.noise().isEmpty() && Math.abs(position - mean) > FURTHEST - 1;
        if (atEnd && position < mean) {
            return 0;
        }
        return atEnd && link().isForProbabilities() ? 1 : link().invert(position);
    }

    /** The least y whose distribution function reaches a probability. */
    public double quantile(double probability) {
        return value(position(probability));
    }

    private double countPosition(double probability) {
        boolean bounded = link().isForProbabilities();
        double low = -1;
        double lowCdf = 0;
        double high = Math.floor(
                Math.min(1e15, link().invert(mean + Normal.quantile(probability) * sd) * (bounded ? trials : 1)));
        double highCdf = cdf(high);
        for (int step = 0; highCdf < probability && step < MOST_STEPS; step++) {
            low = high;
            lowCdf = highCdf;
            high = Math.min(bounded ? trials : Double.MAX_VALUE, 2 * high + 1);
            highCdf = cdf(high);
        }
        while (high - low > Math.max(1, 1e-4 * high)) {
            double middle = Math.floor((low + high) / 2);
            double there = cdf(middle);
            if (there < probability) {
                low = middle;
                lowCdf = there;
            } else {
                high = middle;
                highCdf = there;
            }
        }
        double spread = low + 1 + (high - low) * (probability - lowCdf) / Math.max(Double.MIN_NORMAL, highCdf - lowCdf);
        return link().apply(bounded ? spread / (trials + 1) : spread);
    }

    /** Brackets the root, then closes in by the Illinois method on normal scores, which are nearly linear. */
    private double continuousPosition(double probability) {
        double score = Normal.quantile(probability);
        DoubleUnaryOperator excess =
                t -> Normal.quantile(Math.max(1e-9, Math.min(1 - 1e-9, cdf(link().invert(t))))) - score;
        double furthest = link() == Link.IDENTITY ? Double.POSITIVE_INFINITY : FURTHEST;
        double a = mean;
        double atA = excess.applyAsDouble(a);
        double b = a;
        double atB = atA;
        double stride = link() == Link.IDENTITY ? Math.max(3 * sd, 1e-9) : Math.max(3 * sd, 0.5);
        for (int step = 0; atA * atB > 0 && step < MOST_STEPS; step++, stride *= 3) {
            if (Math.abs(b - mean) >= furthest - 1e-9) {
                return b;
            }
            a = b;
            atA = atB;
            b = mean - Math.signum(atA) * Math.min(stride, furthest);
            atB = excess.applyAsDouble(b);
        }
        for (int step = 0; Math.abs(atB) > 1e-3 && step < MOST_STEPS; step++) {
            double c = b - atB * (b - a) / (atB - atA);
            double atC = excess.applyAsDouble(c);
            a = atC * atB < 0 ? b : a;
            atA = atC * atB < 0 ? atB : atA / 2;
            b = c;
            atB = atC;
        }
        return b;
    }
}
