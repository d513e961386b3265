package org.posterra.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Link;
import org.posterra.model.term.Basis;

/** The main findings of a fit, in sentences for someone who is not a statistician. */
final class PlainWords {
    private static final int MOST_EFFECTS = 6;

    private PlainWords() {}

    /** What exp(coefficient) multiplies, if anything. */
    static Optional<String> ratioOf(Fit fit) {
        return fit.baseline()
                .map(Baseline::ratio)
                .or(() -> Optional.ofNullable(Map.of(Link.LOGIT, "odds", Link.LOG, "rate", Link.CLOGLOG, "hazard")
                        .get(fit.design().link())));
    }

    private static String level(Fit fit) {
        JsonObject summary = fit.summary();
        return summary.find("survival")
                .map(survival -> ", of which " + survival.integer("events") + " had the event. A positive effect "
                        + (fit.baseline().orElseThrow().isAccelerated() ? "lengthens" : "shortens") + " survival.")
                .orElseGet(() -> ". Its overall level is "
                        + Page.number(fit.design().link().invert(summary.number("overallEta")))
                        + (fit.design().offsets().isEmpty() ? "." : " at an offset of zero."));
    }

    static List<String> of(Fit fit, boolean metres) {
        JsonObject summary = fit.summary();
        JsonObject observations = summary.object("observations");
        int dropped = observations.integer("dropped");
        String unit = summary.has("trials") ? " out of " + Words.quote(summary.text("trials")) : "";
        List<String> sentences = new ArrayList<>();
        sentences.add("The model describes " + Words.quote(summary.text("response")) + unit + " in "
                + Words.count(observations.integer("used"), "feature")
                + (dropped > 0 ? " (" + dropped + " more could not be used)" : "")
                + level(fit));
        summary.find("familyChoice").ifPresent(choice -> sentences.add(choice.text("reason")));
        sentences.addAll(ranges(fit, metres));
        fit.parameter("spde.sigma")
                .or(() -> fit.parameter("grf.sigma"))
                .map(sigma -> Math.hypot(
                        sigma.q50(),
                        fit.parameter("spde.broad.sigma").map(Estimate::q50).orElse(0.0)))
                .ifPresent(sigma -> sentences.add(spatialSize(sigma, fit)));
        for (Basis basis : fit.design().bases()) {
            if (basis.areas().isPresent() && basis.attributes().isEmpty()) {
                fit.parameter(basis.label() + ".phi").ifPresent(phi -> {
                    fit.parameter(basis.label() + ".sigma")
                            .ifPresent(sigma -> sentences.add(spatialSize(sigma.q50(), fit)));
                    sentences.add("About " + Math.round(100 * phi.q50())
                            + "% of that variance is shared between neighbours (95% interval "
                            + Math.round(100 * phi.q025()) + "% to " + Math.round(100 * phi.q975())
                            + "%); the rest is each area's own.");
                });
            }
        }
        sentences.addAll(effects(fit));
        if (summary.has("overdispersion")) {
            JsonObject factor = summary.object("overdispersion");
            sentences.add(
                    "Beyond all this, counts vary " + Page.interval(factor.number("smallest"), factor.number("largest"))
                            + " times as much as binomial chance alone would make them, depending on their number of trials.");
        }
        return sentences;
    }

    private static List<String> ranges(Fit fit, boolean metres) {
        List<String> sentences = new ArrayList<>();
        Optional<Estimate> broad = fit.parameter("spde.broad.range");
        String beyond = ". Further than that from the data, the map shows little but the average.";
        fit.parameter("spde.range")
                .ifPresent(range -> sentences.add("Places resemble each other up to about " + reach(range, metres)
                        + (broad.isPresent() ? "." : beyond)));
        broad.ifPresent(range -> sentences.add("On top of that lies a broad pattern, which links places up to about "
                + reach(range, metres) + beyond));
        fit.summary()
                .find("field")
                .filter(field -> field.has("broadGain"))
                .ifPresent(field -> sentences.add(
                        broad.isPresent()
                                ? "The broad field was added because the data call for it: in a trial it raised the log likelihood by "
                                        + Math.round(field.number("broadGain")) + "."
                                : "A second, broad field was tried, and the data do not call for it."));
        return sentences;
    }

    private static String reach(Estimate range, boolean metres) {
        return Page.distance(range.q50(), metres) + " apart (95% interval " + Page.distance(range.q025(), metres)
                + " to " + Page.distance(range.q975(), metres) + ")";
    }

    private static String spatialSize(double sigma, Fit fit) {
        Link link = fit.design().link();
        return "Location alone typically "
                + ratioOf(fit)
                        .map(ratio -> "multiplies or divides the " + ratio + " by " + Page.number(Math.exp(sigma)))
                        .orElse("moves the " + (link == Link.IDENTITY ? "level" : "linear predictor")
                                + " up or down by " + Page.number(sigma))
                + " (one standard deviation of the spatial effect).";
    }

    private static List<String> effects(Fit fit) {
        Map<Boolean, List<Estimate>> byClarity = fit.coefficients().stream()
                .filter(estimate -> !estimate.name().equals(Fit.INTERCEPT))
                .collect(Collectors.partitioningBy(estimate -> estimate.q025() * estimate.q975() > 0));
        List<Estimate> clear = byClarity.getOrDefault(true, List.of());
        List<String> unclear = byClarity.getOrDefault(false, List.of()).stream()
                .map(estimate -> Words.quote(estimate.name()))
                .toList();
        List<String> sentences = new ArrayList<>();
        // With an interaction or no intercept, a coefficient is not a plain comparison, and saying that it is would
        // mislead.
        boolean plain =
                (fit.parameter(Fit.INTERCEPT).isPresent() || fit.baseline().isPresent())
                        && fit.coefficients().stream()
                                .noneMatch(estimate -> estimate.name().contains(":"));
        if (plain && clear.size() <= MOST_EFFECTS) {
            clear.forEach(estimate -> sentences.add(effect(estimate, fit)));
        } else if (!clear.isEmpty()) {
            sentences.add("These coefficients clearly differ from zero: "
                    + Words.list(clear.stream()
                            .map(estimate -> Words.quote(estimate.name()))
                            .toList()) + ".");
        }
        if (!unclear.isEmpty()) {
            sentences.add("The data do not settle the direction of " + Words.list(unclear)
                    + ": the 95% interval includes no effect.");
        }
        return sentences;
    }

    private static String effect(Estimate estimate, Fit fit) {
        Link link = fit.design().link();
        JsonObject references = fit.summary().object("referenceLevels");
        String subject = references.names().stream()
                .filter(factor -> estimate.name().startsWith(factor + "["))
                .findFirst()
                .map(factor ->
                        "Compared with " + Words.quote(references.text(factor)) + ", " + Words.quote(estimate.name()))
                .orElse("One unit more of " + Words.quote(estimate.name()));
        return subject + " goes with "
                + ratioOf(fit)
                        .map(ratio -> Page.number(Math.exp(estimate.q50())) + " times the " + ratio + " ("
                                + Page.interval(Math.exp(estimate.q025()), Math.exp(estimate.q975())))
                        .orElse("a change of " + Page.number(estimate.q50())
                                + (link == Link.IDENTITY ? "" : " on the " + link.label() + " scale") + " ("
                                + Page.interval(estimate.q025(), estimate.q975()))
                + "), other things being equal.";
    }
}
