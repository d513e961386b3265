package org.posterra.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.posterra.core.Words;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.Summary;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Link;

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
        return fit.overview()
                .events()
                .map(events -> ", of which " + events.count() + " had the event. A positive effect "
                        + (fit.baseline().orElseThrow().isAccelerated() ? "lengthens" : "shortens") + " survival.")
                .orElseGet(() -> ". Its overall level is "
                        + Page.number(fit.design().link().invert(fit.overview().overallEta()))
                        + fit.overview().ratePer().map(unit -> " per " + unit).orElse("")
                        + (fit.design().offsets().isEmpty() ? "." : " at an offset of zero."));
    }

    static List<String> of(Fit fit, Explanations explanations) {
        Summary summary = fit.overview();
        int dropped = summary.observations().dropped();
        String unit = summary.trials()
                .map(trials -> " out of " + Words.quote(trials.attribute()))
                .orElse("");
        List<String> sentences = new ArrayList<>();
        sentences.add("The model describes " + Words.quote(summary.response()) + unit + " in "
                + Words.count(summary.observations().used(), "feature")
                + (dropped > 0 ? " (" + dropped + " more could not be used)" : "") + level(fit));
        summary.familyChoice().ifPresent(choice -> sentences.add(choice.reason()));
        sentences.addAll(explanations.ofTerms());
        sentences.addAll(effects(fit));
        sentences.addAll(explanations.ofFamily());
        return sentences;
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
        String subject = fit.overview().referenceLevels().entrySet().stream()
                .filter(factor -> estimate.name().startsWith(factor.getKey() + "["))
                .findFirst()
                .map(factor -> "Compared with " + Words.quote(factor.getValue()) + ", " + Words.quote(estimate.name()))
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
