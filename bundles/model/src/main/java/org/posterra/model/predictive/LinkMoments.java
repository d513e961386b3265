package org.posterra.model.predictive;

import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.numeric.GaussHermite;
import org.posterra.numeric.Normal;

/** The mean and standard deviation of the mean response when eta is Gaussian. One instance serves one thread. */
public final class LinkMoments {
    private static final GaussHermite NARROW = GaussHermite.of(7);
    private static final GaussHermite MEDIUM = GaussHermite.of(21);
    private static final double REACH = 6.5;
    private static final double SATURATED = 25;

    private double mean;
    private double sd;
    private final Link link;
    private final MeanCurve curve;

    public LinkMoments(Link link) {
        this(MeanCurve.of(link));
    }

    public LinkMoments(MeanCurve curve) {
        this.curve = curve;
        this.link = curve.link();
    }

    public double mean() {
        return mean;
    }

    public double sd() {
        return sd;
    }

    public LinkMoments compute(double etaMean, double etaSd) {
        if (link == Link.IDENTITY && etaMean - REACH * etaSd < curve.floor()) {
            cutOff(etaMean - curve.floor(), Math.max(etaSd, Double.MIN_NORMAL));
        } else if (link == Link.IDENTITY) {
            mean = etaMean;
            sd = etaSd;
        } else if (link == Link.LOG && curve.isOwn()) {
            hermite(MEDIUM, etaMean, etaSd);
        } else if (link == Link.LOG) {
            mean = curve.mean(etaMean + etaSd * etaSd / 2);
            sd = mean * Math.sqrt(Math.expm1(etaSd * etaSd));
        } else {
            // The logistic curve bends over about twice the distance that the other two do.
            double width = link == Link.LOGIT ? etaSd : 2 * etaSd;
            if (width < 1.5) {
                hermite(width < 0.5 ? NARROW : MEDIUM, etaMean, etaSd);
            } else {
                trapezoid(etaMean, etaSd, 0.7 * etaSd / width);
            }
        }
        return this;
    }

    private void cutOff(double height, double etaSd) {
        double above = Normal.cdf(height / etaSd);
        double edge = etaSd * Math.exp(Normal.logDensity(height / etaSd));
        double first = Math.max(0, height * above + edge);
        mean = curve.floor() + first;
        sd = Math.sqrt(Math.max(0, height * first + etaSd * etaSd * above - first * first));
    }

    private void hermite(GaussHermite rule, double etaMean, double etaSd) {
        double middle = curve.mean(etaMean);
        double first = 0;
        double second = 0;
        for (int k = 0; k < rule.size(); k++) {
            double gap = curve.mean(etaMean + etaSd * rule.node(k)) - middle;
            first += rule.weight(k) * gap;
            second += rule.weight(k) * gap * gap;
        }
        finish(middle, first, second);
    }

    /** For a wide eta: even steps in eta where the curve bends, and the mass above that counted as certainty. */
    private void trapezoid(double etaMean, double etaSd, double step) {
        double from = Math.max(etaMean - REACH * etaSd, Math.min(etaMean - etaSd, -SATURATED));
        double to = Math.min(etaMean + REACH * etaSd, Math.max(from, SATURATED));
        int steps = (int) Math.min(2000, Math.ceil((to - from) / step));
        double first = Normal.cdf((etaMean - to) / etaSd) * curve.mean(to);
        double second = first * curve.mean(to);
        for (int k = 0; k < steps; k++) {
            double eta = from + (k + 0.5) * (to - from) / steps;
            double weight = Math.exp(Normal.logDensity((eta - etaMean) / etaSd)) * (to - from) / (steps * etaSd);
            double value = curve.mean(eta);
            first += weight * value;
            second += weight * value * value;
        }
        finish(0, first, second);
    }

    private void finish(double origin, double first, double second) {
        mean = link == Link.LOG ? origin + first : Math.min(1, origin + first);
        sd = Math.sqrt(Math.max(0, second - first * first));
    }
}
