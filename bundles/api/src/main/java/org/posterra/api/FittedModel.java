package org.posterra.api;

import java.util.OptionalDouble;
import org.posterra.core.Progress;
import org.posterra.model.Fit;
import org.posterra.model.Summary;
import org.posterra.model.data.Table;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;

/** A fit, from which to predict. Safe for several threads. */
public final class FittedModel {
    private final Fit fit;
    private final Table data;

    FittedModel(Fit fit, Table data) {
        this.fit = fit;
        this.data = data;
    }

    /** The parameters, criteria and warnings. Read the warnings before believing a map. */
    public Summary summary() {
        return fit.overview();
    }

    /** All that the estimator found, the joint posterior too. */
    public Fit fit() {
        return fit;
    }

    /** At the rows of the data, those that were left out too. Exceedance is of the data's overall level. */
    public Prediction fitted() {
        return new Prediction(predictor(OptionalDouble.empty()).fitted(data, Progress.NONE));
    }

    /** At rows that have the model's covariates. Exceedance is of the data's overall level. */
    public Prediction predict(Table targets) {
        return new Prediction(predictor(OptionalDouble.empty()).predict(targets, Progress.NONE));
    }

    /** The same, with exceedance of a threshold on the scale of the mean response. */
    public Prediction predict(Table targets, double threshold) {
        return new Prediction(predictor(OptionalDouble.of(threshold)).predict(targets, Progress.NONE));
    }

    private Predictor predictor(OptionalDouble threshold) {
        return new Predictor(fit, Quantity.RESPONSE, threshold);
    }
}
