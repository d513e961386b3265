package org.posterra.process.inputs;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.posterra.core.InputException;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.predict.LocalCoefficient;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Scenario;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** What a call wants predicted, wherever that is. A process that lacks one of these inputs gets its default. */
public record PredictionRequest(
        Quantity quantity,
        OptionalDouble threshold,
        OptionalDouble time,
        Covariates covariates,
        PeriodRequest periods,
        Optional<String> slope,
        OptionalLong joint) {
    public static final Port<Boolean> JOINT = Port.optional(
                    "joint",
                    Boolean.class,
                    "Make exceedance hold for all places at once: where it reaches a probability, every place is above the threshold together, with that probability.")
            .defaultText("place by place");

    public static final Port<String> SLOPE = Port.optional(
                    "slope",
                    String.class,
                    "A covariate whose coefficient varies over the map, and is mapped. With a formula or a model, which of their slopes to map.")
            .defaultText("a formula's first");

    public static final Port<String> QUANTITY = Port.optional(
                    "quantity",
                    String.class,
                    "What to map: the mean response, the linear predictor, or the spatial effect alone.")
            .options(Arrays.stream(Quantity.values()).map(Quantity::label).toList())
            .defaultingTo(Quantity.RESPONSE.label());

    public static PredictionRequest of(Call call) {
        if (call.find(JOINT).orElse(false) && call.has(Ports.TIME)) {
            throw new InputException(
                    "--joint is not for survival to a --time, which depends on the baseline too. Leave one out.");
        }
        return new PredictionRequest(
                Quantity.valueOf(call.get(QUANTITY).toUpperCase(Locale.ROOT)),
                call.number(Ports.THRESHOLD),
                call.positive(Ports.TIME),
                new Covariates(call),
                PeriodRequest.of(call),
                call.find(SLOPE),
                call.find(JOINT).orElse(false) ? OptionalLong.of(call.get(Ports.SEED)) : OptionalLong.empty());
    }

    /** Refuses what a model of this design could not give. It needs no fit. */
    public void check(Design design) {
        Predictor.check(design, quantity, threshold);
        LocalCoefficient.find(design, slope);
        periods.choose(design, Scenario.NONE, PeriodRequest.USUAL);
    }

    /** For a model in space and time it holds the main period. */
    public Scenario scenario(Design design, Frame frame) {
        Scenario given = covariates.scenario(design, frame);
        return periods.choose(design, given, PeriodRequest.USUAL)
                .map(chosen -> given.at(chosen.periods(), chosen.main()))
                .orElse(given);
    }

    /** Empty for a model with no time. */
    public Optional<PeriodRequest.Chosen> chosen(Design design, Frame frame, int most) {
        return periods.choose(design, covariates.scenario(design, frame), most);
    }

    public Predictor predictor(Fit fit) {
        Predictor predictor = new Predictor(fit, quantity, threshold, time);
        return joint.isPresent() ? predictor.jointly(joint.getAsLong()) : predictor;
    }

    /** A threshold for another quantity would mean something else on the scale of the response, so it is dropped. */
    public PredictionRequest ofResponse() {
        return quantity == Quantity.RESPONSE
                ? this
                : new PredictionRequest(
                        Quantity.RESPONSE, OptionalDouble.empty(), time, covariates, periods, slope, joint);
    }
}
