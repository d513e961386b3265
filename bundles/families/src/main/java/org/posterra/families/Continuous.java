package org.posterra.families;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Vectors;

/** Observations of a continuous family with one parameter. */
record Continuous(Hyperparameter parameter, double centre, DoubleFunction<Likelihood> density) implements Observations {
    @Override
    public List<Hyperparameter> hyperparameters() {
        return List.of(parameter);
    }

    @Override
    public Likelihood at(double[] theta) {
        return density.apply(theta[0]);
    }

    @Override
    public boolean isDiscrete() {
        return false;
    }

    /** The variance of the values about their mean; a response that does not vary is refused. */
    static double variance(Response response, double[] values) {
        double mean = StatUtils.mean(values);
        double variance = StatUtils.populationVariance(values, mean);
        if (!(variance > 1e-24 * mean * mean && variance < 1e200)) {
            throw new InputException("Attribute " + Words.quote(response.name())
                    + (variance < 1e200
                            ? " has the same value in every feature, so there is nothing to model. Choose another response."
                            : " holds numbers too large to square; look for a no-data code among them."));
        }
        return variance;
    }

    /**
     * A precision-like parameter. Its default prior is wide, and centred a little above the value that the raw data
     * show, since whatever the model explains raises it.
     */
    static Hyperparameter precision(String name, double raw, Priors priors) {
        return priors.positive(name, Prior.lognormal(Math.log(raw) + 1, 4), 2 * raw);
    }

    /** Whether no value is negative and more than a few are zero, which a density cannot describe. */
    static boolean heapsAtZero(Response response) {
        return response.least() == 0
                && Arrays.stream(response.values()).filter(value -> value == 0).count() > 0.02 * response.size();
    }

    /** Whether the values are measurements above zero that vary enough for their logarithm to be another shape. */
    static boolean isPositiveAmount(Response response) {
        return response.couldBeMeasured()
                && response.least() > 0
                && (response.greatest() > 1.2 * response.least() || response.hasOffset());
    }

    /** The log of the mean value for each unit of exposure. */
    static double logLevel(Response response) {
        return Math.log(StatUtils.sum(response.values())) - Vectors.logSumExp(response.offset());
    }
}
