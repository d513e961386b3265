package org.posterra.process;

import org.posterra.core.Words;
import org.posterra.model.Fit;
import org.posterra.model.family.Link;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;

/** Words for what a layer shows, so that an interval for the mean is not taken for one for a new observation. */
final class Labels {
    private Labels() {}

    static String meaning(Fit fit, Quantity quantity) {
        String response = fit.summary().text("response");
        Link link = fit.design().link();
        String scale = link == Link.IDENTITY ? "" : " (" + link.label() + " scale)";
        return switch (quantity) {
            case RESPONSE ->
                fit.summary().has("trials")
                        ? "expected " + response + " / " + fit.summary().text("trials")
                        : "expected " + response;
            case LINEAR -> "linear predictor of " + response + scale;
            case SPATIAL -> "spatial effect on " + response + scale;
        };
    }

    static String title(Statistic statistic, String meaning, double threshold) {
        return switch (statistic) {
            case MEAN, ETA_MEAN -> "Posterior mean of " + meaning;
            case SD, ETA_SD -> "Posterior standard deviation of " + meaning;
            case Q025 -> "Lower 95% limit of " + meaning;
            case Q975 -> "Upper 95% limit of " + meaning;
            case EXCEEDANCE -> "Probability that " + meaning + " is above " + Words.number(threshold);
        };
    }
}
