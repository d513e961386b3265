package org.posterra.model.term;

import java.util.Map;
import java.util.TreeMap;
import org.posterra.model.prior.Hyperparameter;

/**
 * What pilot fits have shown, by which terms choose their form and searches start.
 *
 * @param values of hyperparameters, by name and on their internal scales
 * @param information the mean precision that one row gives its linear predictor
 * @param gains by a term's label, what its {@linkplain Extensible optional part} added to the log likelihood
 * @param rough whether the model to be built is itself for a pilot fit
 */
public record Guess(Map<String, Double> values, double information, Map<String, Double> gains, boolean rough) {
    public static final Guess NONE = new Guess(Map.of(), 0, Map.of(), false);

    /** For the first pilot fit. */
    public static final Guess FIRST = new Guess(Map.of(), 0, Map.of(), true);

    /** A hyperparameter's value, or else its own start. */
    public double of(Hyperparameter parameter) {
        return values.getOrDefault(parameter.name(), parameter.start());
    }

    /** With these values in place of any that it has. */
    public Guess with(Map<String, Double> others) {
        return new Guess(merged(values, others), information, gains, rough);
    }

    public Guess withGain(String label, double gain) {
        return new Guess(values, information, merged(gains, Map.of(label, gain)), rough);
    }

    /** The same, for the model that is to be fitted in the end. */
    public Guess settled() {
        return new Guess(values, information, gains, false);
    }

    private static Map<String, Double> merged(Map<String, Double> first, Map<String, Double> second) {
        Map<String, Double> both = new TreeMap<>(first);
        both.putAll(second);
        return both;
    }
}
