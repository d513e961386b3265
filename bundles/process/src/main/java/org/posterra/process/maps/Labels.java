package org.posterra.process.maps;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.posterra.core.Words;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Style;
import org.posterra.model.Fit;
import org.posterra.model.data.Periods;
import org.posterra.model.family.Link;
import org.posterra.predict.Change;
import org.posterra.predict.LocalCoefficient;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;
import org.posterra.process.inputs.PeriodRequest;

/** Words and colours for what a layer shows, so that an interval for the mean is not taken for one for a new observation. */
public record Labels(
        Fit fit,
        Quantity quantity,
        OptionalDouble time,
        String threshold,
        List<String> perUnit,
        Optional<String> observation,
        boolean joint) {
    /** For rates, in which any offset is left at zero. */
    public Labels(Predictor predictor) {
        this(predictor, false);
    }

    /** The overall level is a rate, so with an offset it is no single number. */
    public Labels(Predictor predictor, boolean withOffset) {
        this(
                predictor.fit(),
                predictor.quantity(),
                predictor.time(),
                threshold(predictor, withOffset),
                withOffset ? List.of() : predictor.fit().design().exposures(),
                predictor.observationOnMap(withOffset),
                predictor.isJoint());
    }

    private static String threshold(Predictor predictor, boolean withOffset) {
        String number = Words.number(predictor.threshold(0));
        if (predictor.hasThreshold() || predictor.quantity() == Quantity.SPATIAL) {
            return number;
        }
        return withOffset && !predictor.fit().design().offsets().isEmpty()
                ? "the overall level"
                : "the overall level, " + number;
    }

    public static String subject(Fit fit) {
        return fit.overview().response()
                + fit.overview()
                        .trials()
                        .map(trials -> " / " + trials.attribute())
                        .orElse("");
    }

    String meaning() {
        Link link = fit.design().link();
        if (quantity == Quantity.RESPONSE && fit.baseline().isPresent()) {
            return time.isPresent()
                    ? "survival to time " + Words.number(time.getAsDouble())
                    : "the " + fit.baseline().get().ratio() + " ratio to a typical subject";
        }
        String scale = link == Link.IDENTITY ? "" : " (" + link.label() + " scale)";
        return switch (quantity) {
            case RESPONSE ->
                fit.overview().ratePer().isPresent()
                        ? subject(fit) + " per " + fit.overview().ratePer().get()
                        : perUnit.isEmpty()
                                ? "expected " + subject(fit)
                                : "the rate " + subject(fit) + " / " + Words.list(perUnit);
            case LINEAR -> "the linear predictor" + scale;
            case SPATIAL -> "the spatial effect" + scale;
        };
    }

    public String title(Statistic statistic) {
        return switch (statistic) {
            case MEAN, ETA_MEAN -> (fit.isBayesian() ? "Posterior mean of " : "Estimate of ") + meaning();
            case SD, ETA_SD -> "Standard deviation of " + meaning();
            case Q025 -> "Lower 95% limit of " + meaning();
            case Q975 -> "Upper 95% limit of " + meaning();
            case EXCEEDANCE ->
                "Probability that " + meaning() + " is above " + threshold
                        + (joint ? " here and at all surer places at once" : "");
            case PRESENCE -> "Probability that " + observed() + " is above zero";
            case OBS_Q025 -> "Lower 95% limit of " + observed();
            case OBS_Q975 -> "Upper 95% limit of " + observed();
            case OBS_EXC -> "Probability that " + observed() + " is above " + threshold;
        };
    }

    private String observed() {
        return "a new observation of " + subject(fit)
                + observation.map(words -> " (" + words + ")").orElse("");
    }

    /** A warning if any of the periods is past the data. */
    public static Optional<String> forecasts(PeriodRequest.Chosen chosen) {
        Periods periods = chosen.periods();
        return Optional.of("The periods after " + periods.label(periods.lastObserved())
                        + " are forecasts: they carry on from the last data, and their intervals widen.")
                .filter(warning -> chosen.all().get(chosen.all().size() - 1) > periods.lastObserved());
    }

    public Ramp ramp(Statistic statistic) {
        return switch (statistic) {
            case SD, ETA_SD -> Ramp.UNCERTAINTY;
            case EXCEEDANCE, OBS_EXC, PRESENCE -> Ramp.PROBABILITY;
            default -> quantity == Quantity.SPATIAL ? Ramp.EFFECT : Ramp.LEVEL;
        };
    }

    /** The style of a part of the change over a span, such as "from 2011 to 2017". */
    public Style style(Change.Part part, String span) {
        return switch (part) {
            case CHANGE -> new Style(part.label(), Ramp.EFFECT, "Change in " + meaning() + " " + span);
            case CHANGE_SD -> new Style(part.label(), Ramp.UNCERTAINTY, "Standard deviation of the change " + span);
            case RISE -> new Style(part.label(), Ramp.PROBABILITY, "Probability that " + meaning() + " rose " + span);
        };
    }

    /** The style of one of {@link LocalCoefficient#PARTS}. */
    public static Style style(LocalCoefficient local, Map.Entry<String, Statistic> part) {
        String subject = "coefficient of " + local.covariate();
        return switch (part.getValue()) {
            case SD -> new Style(part.getKey(), Ramp.UNCERTAINTY, "Standard deviation of the " + subject);
            case EXCEEDANCE ->
                new Style(part.getKey(), Ramp.PROBABILITY, "Probability that the " + subject + " is positive");
            default -> new Style(part.getKey(), Ramp.LEVEL, "Local " + subject);
        };
    }

    /** The style of a layer whose attribute of that name holds the statistic. */
    public Style style(Statistic statistic) {
        return new Style(statistic.label(), ramp(statistic), title(statistic));
    }
}
