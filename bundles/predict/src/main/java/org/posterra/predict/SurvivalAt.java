package org.posterra.predict;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Fit;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.latent.Posterior;
import org.posterra.model.predictive.LinkMoments;
import org.posterra.numeric.Normal;
import org.posterra.numeric.sparse.SparseRows;

/**
 * Survival to one time. It is a function of u, the baseline's level plus or minus eta, which is taken as Gaussian with
 * the mean and variance that it has under the joint posterior. Safe for several threads.
 */
public final class SurvivalAt implements Measure {
    /** In an accelerated model the level is needed at log time less eta: it is found at knots this far apart. */
    private static final double KNOT = 0.05;

    private final Fit fit;
    private final Baseline baseline;
    private final double logTime;
    private final Map<Long, Posterior.Companion> knots = new ConcurrentHashMap<>();

    SurvivalAt(Fit fit, double time) {
        this.fit = fit;
        this.baseline = fit.baseline().orElseThrow();
        this.logTime = Math.log(time);
        if (time > baseline.horizon()) {
            throw new InputException("The time " + Words.number(time) + " is after the last one observed, "
                    + Words.number(baseline.horizon())
                    + ", and this family says nothing beyond that. Choose an earlier time, or a parametric family.");
        }
    }

    /** Refuses a time where it has no meaning. */
    public static void checkTime(boolean survival, Quantity quantity, OptionalDouble threshold, OptionalDouble time) {
        if (time.isPresent() && (!survival || quantity != Quantity.RESPONSE)) {
            throw new InputException(
                    "A time gives the probability of surviving it, so it needs a model of Surv() or Interval(), and no other --quantity.");
        }
        if (time.isPresent() && threshold.orElse(0.5) >= 1) {
            throw new InputException(
                    "With --time the --threshold is a probability of survival, so it must lie between 0 and 1.");
        }
    }

    @Override
    public double at(double eta) {
        return 1 - baseline.link().invert(score(eta));
    }

    @Override
    public Rows over(SparseRows rows, double[] variances) {
        LinkMoments moments = new LinkMoments(MeanCurve.of(baseline.link()));
        return (row, eta, more, threshold) -> {
            double etaSd = Math.sqrt(Math.max(0, variances[row] + more));
            return summarise(moments, eta, etaSd, sd(rows, row, eta, etaSd * etaSd), threshold);
        };
    }

    private Posterior.Companion level(long knot) {
        return knots.computeIfAbsent(
                knot,
                key -> fit.posterior().beside(theta -> baseline.level(theta).applyAsDouble(logTime - key * KNOT)));
    }

    /** The mean of u at a mean of eta. */
    private double score(double eta) {
        if (!baseline.isAccelerated()) {
            return level(0).mean() + eta;
        }
        long knot = (long) Math.floor(eta / KNOT);
        return level(knot).mean() + slope(eta) * (eta - knot * KNOT);
    }

    private double slope(double eta) {
        long knot = (long) Math.floor(eta / KNOT);
        return baseline.isAccelerated() ? (level(knot + 1).mean() - level(knot).mean()) / KNOT : 1;
    }

    /** The standard deviation of u for one row, from the moments of its eta. */
    private double sd(SparseRows rows, int row, double eta, double variance) {
        double position = baseline.isAccelerated() ? eta / KNOT : 0;
        long knot = (long) Math.floor(position);
        double slope = slope(eta);
        double total = slope * slope * variance;
        for (int side = 0; side < (position > knot ? 2 : 1); side++) {
            Posterior.Companion level = level(knot + side);
            total += (1 - Math.abs(position - knot - side))
                    * (level.variance() + 2 * slope * rows.dot(row, level.covariance()));
        }
        return Math.sqrt(Math.max(0, total));
    }

    /**  A point estimate's survival is the one at its estimates, as survival software reports it, and not an average. */
    private double[] summarise(LinkMoments moments, double eta, double etaSd, double sd, double limit) {
        double u = score(eta);
        Link failure = baseline.link();
        if (!Double.isFinite(u + sd)) {
            double certain = u > 0 ? 0 : 1;
            return new double[] {eta, etaSd, certain, 0, certain, certain, certain > limit ? 1 : 0};
        }
        moments.compute(u, sd);
        return new double[] {
            eta,
            etaSd,
            1 - (fit.isBayesian() ? moments.mean() : failure.invert(u)),
            moments.sd(),
            1 - failure.invert(u + Normal.Z_975 * sd),
            1 - failure.invert(u - Normal.Z_975 * sd),
            Normal.cdf((failure.apply(1 - limit) - u) / Math.max(sd, Double.MIN_NORMAL))
        };
    }
}
