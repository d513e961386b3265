package org.posterra.model.prior;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.numeric.Normal;

/**
 * A prior as the user writes it: {@code pc(u,a)}, {@code gamma(shape,rate)}, {@code normal(mean,variance)} or
 * {@code lognormal(mean,variance)}, whose numbers are those of the logarithm; or, for a parameter between two limits, {@code beta(a,b)} or {@code uniform(lower,upper)}; or, for a covariance matrix, {@code invwishart(df,s)} with scale s times the identity.
 */
public record Prior(String distribution, double first, double second) {
    private static final List<String> DISTRIBUTIONS =
            List.of("pc", "gamma", "normal", "lognormal", "beta", "uniform", "invwishart");
    private static final Pattern FORM = Pattern.compile("(\\w++)\\(([^,()]++),([^,()]++)\\)");

    /** Penalised complexity: P(sigma > u) = a, or P(range < u) = a. */
    public static Prior pc(double u, double a) {
        return new Prior("pc", u, a);
    }

    public static Prior gamma(double shape, double rate) {
        return new Prior("gamma", shape, rate);
    }

    public static Prior normal(double mean, double variance) {
        return new Prior("normal", mean, variance);
    }

    public static Prior lognormal(double mean, double variance) {
        return new Prior("lognormal", mean, variance);
    }

    static Prior parse(String name, String text) {
        Matcher form = FORM.matcher(text.replaceAll("\\s", "").toLowerCase(Locale.ROOT));
        String start = "The prior " + Words.quote(text.strip()) + " for " + Words.quote(name);
        if (!form.matches() || !DISTRIBUTIONS.contains(form.group(1))) {
            throw new InputException(
                    start
                            + " is not one of pc(u,a), gamma(shape,rate), normal(mean,variance), lognormal(mean,variance), beta(a,b), uniform(lower,upper) and invwishart(df,s).");
        }
        Prior prior = new Prior(form.group(1), Column.parse(form.group(2)), Column.parse(form.group(3)));
        boolean located = prior.distribution.endsWith("normal") || prior.distribution.equals("uniform");
        if (!(Double.isFinite(prior.first + prior.second) && prior.second > 0 && (located || prior.first > 0))) {
            throw new InputException(
                    start + " needs " + (located ? "a mean and a variance" : "two numbers") + " above zero.");
        }
        if (prior.isPenalisedComplexity() && prior.second >= 1) {
            throw new InputException(start + " needs a probability between 0 and 1 as its second number.");
        }
        return prior;
    }

    boolean isForPositive() {
        return !List.of("beta", "uniform", "invwishart").contains(distribution);
    }

    /** The log density of logit X at {@code t}, for X between 0 and 1. A normal prior is on the logit itself. */
    double logDensityOfLogit(double t) {
        if (distribution.equals("normal")) {
            return Normal.logDensity((t - first) / Math.sqrt(second)) - Math.log(second) / 2;
        }
        double a = distribution.equals("beta") ? first : 1;
        double b = distribution.equals("beta") ? second : 1;
        return -a * Math.log1p(Math.exp(-t)) - b * Math.log1p(Math.exp(t)) - Beta.logBeta(a, b);
    }

    public boolean isPenalisedComplexity() {
        return distribution.equals("pc");
    }

    /**
     * The log density of log X at {@code t}, for a positive X with this prior. The pc prior is the exponential one of a
     * standard deviation (Simpson et al. 2017); the normal is cut off at zero.
     */
    public double logDensityOfLog(double t) {
        double x = Math.exp(t);
        double sd = Math.sqrt(second);
        return switch (distribution) {
            case "pc" -> gamma(1, -Math.log(second) / first).logDensityOfLog(t);
            case "gamma" -> first * (Math.log(second) + t) - second * x - Gamma.logGamma(first);
            case "lognormal" -> Normal.logDensity((t - first) / sd) - Math.log(sd);
            default -> Normal.logDensity((x - first) / sd) - Math.log(sd) + t - Normal.logCdf(first / sd);
        };
    }

    public String text() {
        return distribution + "(" + Words.number(first) + "," + Words.number(second) + ")";
    }
}
