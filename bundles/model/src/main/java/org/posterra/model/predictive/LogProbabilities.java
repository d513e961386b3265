package org.posterra.model.predictive;

import java.util.List;
import org.posterra.model.family.Link;
import org.posterra.numeric.Normal;

/**
 * log(mu) and log(1 - mu) with their first three derivatives in eta, for a link to probabilities. Working with logs
 * keeps both tails finite where mu itself would round to 0 or 1. Mutable: one for each thread.
 */
public final class LogProbabilities {
    public static final List<Link> LINKS = List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG);

    public final double[] success = new double[4];
    public final double[] failure = new double[4];
    public double mu;
    public double complement;
    private final Link link;

    public LogProbabilities(Link link) {
        this.link = link;
    }

    public LogProbabilities at(double eta) {
        switch (link) {
            case LOGIT -> logit(eta);
            case PROBIT -> probit(eta);
            case CLOGLOG -> cloglog(eta);
            default -> throw new IllegalStateException(link + " is not a link for probabilities");
        }
        return this;
    }

    private void logit(double eta) {
        double small = Math.exp(-Math.abs(eta));
        double larger = 1 / (1 + small);
        // Math.log is an intrinsic and log1p is not; only the absolute error matters here.
        double logLarger = small < 1e-8 ? -small : Math.log(larger);
        mu = eta > 0 ? larger : small * larger;
        complement = eta > 0 ? small * larger : larger;
        double variance = mu * complement;
        set(success, logLarger + Math.min(eta, 0), complement, -variance, variance * (mu - complement));
        set(failure, logLarger - Math.max(eta, 0), -mu, -variance, variance * (mu - complement));
    }

    private void probit(double eta) {
        logNormalCdf(eta, 1, success);
        logNormalCdf(-eta, -1, failure);
        mu = Math.exp(success[0]);
        complement = Math.exp(failure[0]);
    }

    /** Writes log Phi(z), with its derivatives in sign times z. */
    public static void logNormalCdf(double z, int sign, double[] out) {
        double ratio = Normal.densityOverCdf(z);
        double second = -ratio * (z + ratio);
        set(out, Normal.logCdf(z), sign * ratio, second, sign * (-second * (z + 2 * ratio) - ratio));
    }

    private void cloglog(double eta) {
        double hazard = Math.exp(Math.min(eta, 300));
        mu = -Math.expm1(-hazard);
        complement = Math.exp(-hazard);
        set(failure, -hazard, -hazard, -hazard, -hazard);
        if (hazard < 1e-8) {
            set(success, eta - hazard / 2, 1 - hazard / 2, -hazard / 2, -hazard / 2);
        } else {
            double first = hazard * complement / mu;
            double second = first * (1 - hazard - first);
            set(success, Math.log(mu), first, second, second * (1 - hazard - 2 * first) - first * hazard);
        }
    }

    /** A derivative, or for order 0 the value, of successes log(mu) + failures log(1 - mu). */
    public double weighted(int order, double successes, double failures) {
        return successes * success[order] + failures * failure[order];
    }

    /** Writes a log density of that form, whose value is known, with its derivatives. */
    public void derivatives(double value, double successes, double failures, double[] out) {
        set(
                out,
                value,
                weighted(1, successes, failures),
                weighted(2, successes, failures),
                weighted(3, successes, failures));
    }

    public static void set(double[] out, double value, double first, double second, double third) {
        out[0] = value;
        out[1] = first;
        out[2] = second;
        out[3] = third;
    }

    /** Adds the value and derivatives of f(s(eta)) to {@code out}, from those of f in s and of s in eta. */
    public static void addComposition(double[] f, double[] s, double[] out) {
        out[0] += f[0];
        out[1] += f[1] * s[1];
        out[2] += f[2] * s[1] * s[1] + f[1] * s[2];
        out[3] += f[3] * s[1] * s[1] * s[1] + 3 * f[2] * s[1] * s[2] + f[1] * s[3];
    }
}
