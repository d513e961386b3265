package org.posterra.model.prior;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * A parameter of a term's precision or of the likelihood. Estimators work with an unbounded internal value.
 *
 * @param start the internal value at which a search may begin
 * @param logPrior the log prior density of the internal value
 * @param prior the prior in force, written as a user would set it
 * @param derived other ways to report it, by name, each an increasing function of the natural value
 * @param shown false for one that means nothing alone, and is not reported
 */
public record Hyperparameter(
        String name,
        Scale scale,
        double start,
        DoubleUnaryOperator logPrior,
        Priors.Setting prior,
        Map<String, DoubleUnaryOperator> derived,
        boolean shown) {
    /** One that is not reported, and has no prior that can be set. */
    public static Hyperparameter hidden(double start, DoubleUnaryOperator logPrior) {
        return new Hyperparameter("", Scale.PLAIN, start, logPrior, new Priors.Setting("", "", true), Map.of(), false);
    }

    /** A parameter with the same prior and another name. */
    public Hyperparameter named(String other) {
        return new Hyperparameter(other, scale, start, logPrior, prior, Map.of(), shown);
    }

    /** How the internal value relates to the natural one. */
    public enum Scale {
        /** The parameter itself. */
        PLAIN,
        /** The logarithm of a positive parameter. */
        LOG,
        /** The logit of a parameter between 0 and 1. */
        SHARE,
        /** log((1 + rho) / (1 - rho)) for a parameter between -1 and 1. */
        CORRELATION,
        /** The logit of p - 1, for a power p between 1 and 2. */
        POWER;

        public double natural(double internal) {
            return switch (this) {
                case PLAIN -> internal;
                case LOG -> Math.exp(internal);
                case SHARE -> 1 / (1 + Math.exp(-internal));
                case CORRELATION -> Math.tanh(internal / 2);
                case POWER -> 1 + SHARE.natural(internal);
            };
        }

        public double internal(double natural) {
            return switch (this) {
                case PLAIN -> natural;
                case LOG -> Math.log(natural);
                case SHARE -> Math.log(natural / (1 - natural));
                case CORRELATION -> Math.log((1 + natural) / (1 - natural));
                case POWER -> SHARE.internal(natural - 1);
            };
        }
    }

    /** The same parameter, reported under one more name too. */
    public Hyperparameter alsoAs(String other, DoubleUnaryOperator increasing) {
        Map<String, DoubleUnaryOperator> more = new TreeMap<>(derived);
        more.put(other, increasing);
        return new Hyperparameter(name, scale, start, logPrior, prior, more, shown);
    }
}
