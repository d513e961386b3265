package org.posterra.api;

import java.util.List;
import java.util.Optional;
import org.posterra.predict.Predictions;
import org.posterra.predict.Statistic;

/**
 * One value for each row: of the mean response per trial, or for a survival model of the ratio to a typical row. A row
 * that cannot be predicted has NaN, and a {@linkplain #warnings warning} says why.
 */
public final class Prediction {
    private final Predictions predictions;

    Prediction(Predictions predictions) {
        this.predictions = predictions;
    }

    /** The 95% limits of a new observation, on the scale of the mean, and the probability that it is above the threshold. */
    public record Observation(double[] lower, double[] upper, double[] exceedance) {}

    /** The posterior mean. */
    public double[] mean() {
        return predictions.get(Statistic.MEAN).clone();
    }

    /** The standard deviation of the mean response, which leaves out the scatter of a new observation. */
    public double[] sd() {
        return predictions.get(Statistic.SD).clone();
    }

    /** The lower limit of its 95% interval. */
    public double[] lower() {
        return predictions.get(Statistic.Q025).clone();
    }

    /** The upper limit of its 95% interval. */
    public double[] upper() {
        return predictions.get(Statistic.Q975).clone();
    }

    /** The probability that it is above the threshold. */
    public double[] exceedance() {
        return predictions.get(Statistic.EXCEEDANCE).clone();
    }

    /** The mean of the linear predictor, with any offset. */
    public double[] etaMean() {
        return predictions.get(Statistic.ETA_MEAN).clone();
    }

    /** The standard deviation of the linear predictor. */
    public double[] etaSd() {
        return predictions.get(Statistic.ETA_SD).clone();
    }

    /** Empty if the family does not say how a new observation is distributed. */
    public Optional<Observation> newObservation() {
        return Optional.of(predictions)
                .filter(all -> all.statistics().contains(Statistic.OBS_EXC))
                .map(all -> new Observation(
                        all.get(Statistic.OBS_Q025).clone(),
                        all.get(Statistic.OBS_Q975).clone(),
                        all.get(Statistic.OBS_EXC).clone()));
    }

    public List<String> warnings() {
        return predictions.tally().featureWarnings();
    }
}
