package org.posterra.model.predictive;

import java.util.OptionalDouble;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Outcome;

/** The outcome of a family with the identity link, cut off at zero because none of the data is below it. */
public record NotNegative(Outcome uncut) implements Outcome {
    /** The flag in a summary that says so. */
    public static final String FLAG = "cutAtZero";

    private static final MeanCurve CURVE = MeanCurve.notNegative();

    @Override
    public MeanCurve curve() {
        return CURVE;
    }

    /** That of the uncut outcome; {@link NewObservation} applies the curve's floor. */
    @Override
    public double cdf(double y, double eta, double trials) {
        return uncut.cdf(y, eta, trials);
    }

    @Override
    public boolean movesWithEta() {
        return uncut.movesWithEta();
    }

    @Override
    public OptionalDouble noise() {
        return uncut.noise();
    }
}
