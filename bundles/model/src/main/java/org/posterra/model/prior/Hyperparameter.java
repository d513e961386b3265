package org.posterra.model.prior;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * A parameter of a term's precision or of the likelihood. Estimators work with an unbounded internal value.
 *
 * @param start the internal value at which a search may begin
 * @param logPrior the log prior density of the internal value
 * @param prior the prior in force, written as a user would set it
 * @param derived other ways to report it, by name, each a function of the natural value
 */
public record Hyperparameter(
        String name,
        Scale scale,
        double start,
        DoubleUnaryOperator logPrior,
        Priors.Setting prior,
        Map<String, DoubleUnaryOperator> derived) {

    /** How an internal value becomes the natural one. */
    public enum Scale {
        /** For positive parameters. */
        LOG;

        public double natural(double internal) {
            return Math.exp(internal);
        }
    }
}
