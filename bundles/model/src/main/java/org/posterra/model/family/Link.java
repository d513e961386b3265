package org.posterra.model.family;

import java.util.Locale;
import org.posterra.numeric.Normal;

/** The function from the mean response to eta. All are increasing, so quantiles pass straight through them. */
public enum Link {
    IDENTITY,
    LOG,
    LOGIT,
    PROBIT,
    /** The complementary log-log, log(-log(1 - mean)). */
    CLOGLOG;

    /** The value of {@code --link}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Eta for a mean; infinite at and beyond the ends of the mean's range. */
    public double apply(double mean) {
        if (this != IDENTITY && mean <= 0) {
            return Double.NEGATIVE_INFINITY;
        }
        if (isForProbabilities() && mean >= 1) {
            return Double.POSITIVE_INFINITY;
        }
        return switch (this) {
            case IDENTITY -> mean;
            case LOG -> Math.log(mean);
            case LOGIT -> Math.log(mean / (1 - mean));
            case PROBIT -> Normal.quantile(mean);
            case CLOGLOG -> Math.log(-Math.log1p(-mean));
        };
    }

    /** The mean for an eta. */
    public double invert(double eta) {
        return switch (this) {
            case IDENTITY -> eta;
            case LOG -> Math.exp(eta);
            case LOGIT -> 1 / (1 + Math.exp(-eta));
            case PROBIT -> Normal.cdf(eta);
            case CLOGLOG -> -Math.expm1(-Math.exp(eta));
        };
    }

    public boolean isForProbabilities() {
        return this != IDENTITY && this != LOG;
    }
}
