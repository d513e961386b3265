package org.posterra.predict;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.predictive.LinkMoments;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Normal;

/**
 * The mean of a family in two parts: the probability p of a value above zero times the mean m of such a value. Their two
 * linear predictors are independent, and taken as normal. Safe for several threads.
 */
final class ProductOfParts {
    private static final GaussHermite RULE = GaussHermite.of(11);
    private static final int MOST_STEPS = 30;

    /** log m is tabulated over these etas, for its inverse. Beyond them it is a straight line. */
    private static final double FIRST = -12;

    private static final double STEP = 0.05;
    private static final int KNOTS = 800;

    private final MeanCurve curve;
    private final double[] logMeans;

    ProductOfParts(MeanCurve curve) {
        this.curve = curve;
        logMeans = IntStream.range(0, KNOTS)
                .mapToDouble(k -> Math.log(curve.mean(FIRST + STEP * k)))
                .toArray();
    }

    private double logMean(double eta) {
        int k = (int) Math.max(0, Math.min(KNOTS - 2, (eta - FIRST) / STEP));
        return logMeans[k] + (logMeans[k + 1] - logMeans[k]) * ((eta - FIRST) / STEP - k);
    }

    private double etaOf(double logMean) {
        int found = Arrays.binarySearch(logMeans, logMean);
        int k = Math.max(0, Math.min(KNOTS - 2, found < 0 ? -found - 2 : found));
        return FIRST + STEP * (k + (logMean - logMeans[k]) / Math.max(1e-300, logMeans[k + 1] - logMeans[k]));
    }

    /** One row, from the mean and standard deviation of each predictor. */
    final class Row {
        final double presence;
        final double mean;
        final double sd;
        private final double eta;
        private final double etaSd;
        private final double logit;
        private final double logitSd;
        private final double centre;
        private final double spread;

        /** The rule runs over whichever part varies less, so that what it sums is smooth. */
        private final boolean overPresence;

        private final double[] nodes = new double[RULE.size()];

        Row(double eta, double etaSd, double logit, double logitSd) {
            this.eta = eta;
            this.etaSd = Math.max(etaSd, 1e-9);
            this.logit = logit;
            this.logitSd = Math.max(logitSd, 1e-9);
            LinkMoments p = new LinkMoments(Link.LOGIT).compute(logit, logitSd);
            LinkMoments m = new LinkMoments(curve).compute(eta, etaSd);
            presence = p.mean();
            mean = p.mean() * m.mean();
            sd = Math.sqrt(
                    Math.pow(p.sd() * m.sd(), 2) + Math.pow(p.sd() * m.mean(), 2) + Math.pow(p.mean() * m.sd(), 2));
            double ofPresence = (logShare(logit + this.logitSd) - logShare(logit - this.logitSd)) / 2;
            double ofAmount = (logMean(eta + this.etaSd) - logMean(eta - this.etaSd)) / 2;
            centre = logShare(logit) + logMean(eta);
            spread = Math.max(1e-9, Math.hypot(ofPresence, ofAmount));
            overPresence = ofPresence < ofAmount;
            Arrays.setAll(
                    nodes,
                    k -> overPresence ? logShare(logit + logitSd * RULE.node(k)) : logMean(eta + etaSd * RULE.node(k)));
        }

        /** P(log(p m) <= t). */
        double cdf(double t) {
            double sum = 0;
            for (int k = 0; k < nodes.length; k++) {
                double rest = t - nodes[k];
                sum += RULE.weight(k)
                        * (overPresence
                                ? Normal.cdf((etaOf(rest) - eta) / etaSd)
                                : rest >= 0 ? 1 : Normal.cdf((-Math.log(Math.expm1(-rest)) - logit) / logitSd));
            }
            return Math.min(1, sum);
        }

        /** The quantile at a normal score, by Newton's method on log tail probabilities, kept within a bracket. */
        double quantile(double score) {
            double low = Double.NEGATIVE_INFINITY;
            double high = Double.POSITIVE_INFINITY;
            double t = centre + score * spread;
            double wanted = Math.log(Normal.cdf(-Math.abs(score)));
            double rate = Normal.densityOverCdf(-Math.abs(score)) / spread;
            double before = Double.NaN;
            double beforeExcess = Double.NaN;
            for (int step = 0; step < MOST_STEPS; step++) {
                double excess =
                        Math.signum(score) * (wanted - Math.log(Math.max(1e-12, score < 0 ? cdf(t) : 1 - cdf(t))));
                if (Math.abs(excess) < 0.005) {
                    break;
                }
                low = excess < 0 ? t : low;
                high = excess < 0 ? high : t;
                double secant = (excess - beforeExcess) / (t - before);
                before = t;
                beforeExcess = excess;
                t -= Math.max(-2 * spread, Math.min(2 * spread, excess / (secant > 0 ? secant : rate)));
                t = t > low && t < high ? t : (low + high) / 2;
            }
            return Math.exp(t);
        }
    }

    private static double logShare(double logit) {
        return Math.min(logit, 0) - Math.log1p(Math.exp(-Math.abs(logit)));
    }
}
