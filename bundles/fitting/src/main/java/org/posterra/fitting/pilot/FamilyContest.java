package org.posterra.fitting.pilot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.fitting.checks.Outliers;
import org.posterra.model.FamilyChoice;
import org.posterra.model.Model;
import org.posterra.model.family.Family;
import org.posterra.model.family.TwoPart;
import org.posterra.model.term.Guess;

/**
 * Tries families in turn on the same rows, and keeps the one that best predicts each row from the others. A family must
 * beat the best before it by a standard error, so that chance, rounding and the unit seldom decide.
 */
final class FamilyContest {
    /** A lead in total log probability that is never enough, and one that is enough even if a few rows give it all. */
    private static final double LEAST_LEAD = 1;

    private static final double AMPLE_LEAD = 8;

    private final ModelBuilder builder;
    private final Predicate<Model> fittable;
    private final Progress progress;
    private final double step;
    private Optional<HeldOut> presence = Optional.empty();
    private final List<Entrant> entrants = new ArrayList<>();
    private final List<String> failed = new ArrayList<>();

    /** One that {@code hidesPattern} scores well by discounting extreme values that lie together, such as a spill. */
    private record Entrant(PilotFit fit, HeldOut scores, boolean hidesPattern) {
        String name() {
            return fit.family().name();
        }

        double leadOver(Entrant other) {
            return scores.total() - other.scores.total();
        }

        boolean beats(Entrant other) {
            return !hidesPattern
                    && leadOver(other) > Math.max(LEAST_LEAD, Math.min(AMPLE_LEAD, scores.errorAgainst(other.scores)));
        }
    }

    /** Only models that are {@code fittable} take part. The step is the width of a value's rounding interval. */
    FamilyContest(ModelBuilder builder, Predicate<Model> fittable, double step, Progress progress) {
        this.builder = builder;
        this.fittable = fittable;
        this.step = step;
        this.progress = progress;
    }

    /** The search starts from the last estimates that carry over. */
    void enter(Family family) {
        progress.report(entrants.size() / 6.0, "Trying the " + family.name() + " family");
        Model model;
        try {
            model = builder.build(family, Guess.FIRST, progress).model();
        } catch (InputException e) {
            // A prior or an option may be for another family. If it suits none, the final model says so.
            return;
        }
        Optional<HeldOut> first = family instanceof TwoPart parts ? presence(parts, model) : Optional.empty();
        if (fittable.test(model) && first.isPresent() == family instanceof TwoPart) {
            Guess from = Guess.FIRST;
            for (Entrant earlier : entrants) {
                from = from.with(earlier.fit.carriedTo(model));
            }
            PilotFit.of(
                            family,
                            model,
                            model.hyperparameters().stream()
                                    .mapToDouble(from::of)
                                    .toArray(),
                            from,
                            progress)
                    .ifPresentOrElse(
                            fit -> entrants.add(new Entrant(
                                    fit,
                                    HeldOut.of(fit, step).plus(first),
                                    Outliers.of(
                                                    model,
                                                    fit.mode().theta(),
                                                    fit.mode()
                                                            .mode()
                                                            .expansion()
                                                            .eta())
                                            .clump())),
                            () -> failed.add(family.name()));
        }
    }

    /** The scores of a family's first part, which all such families share. Two parts give no map of change, so none is chosen through time. */
    private Optional<HeldOut> presence(TwoPart family, Model second) {
        if (presence.isEmpty() && second.design().periods().isEmpty()) {
            try {
                Model model = builder.presence(family)
                        .build(family.presence(), Guess.FIRST, progress)
                        .model();
                presence = PilotFit.of(family.presence(), model, model.start(), Guess.FIRST, progress)
                        .map(fit -> HeldOut.of(fit, 1));
            } catch (InputException e) {
                return Optional.empty();
            }
        }
        return presence;
    }

    private Optional<Entrant> best() {
        return entrants.stream().reduce((best, next) -> next.beats(best) ? next : best);
    }

    Optional<PilotFit> winner() {
        return best().map(Entrant::fit);
    }

    FamilyChoice describe() {
        Entrant best = best().orElseThrow();
        int rows = best.scores.logProbabilities().length;
        List<FamilyChoice.Candidate> candidates = entrants.stream()
                .map(one -> new FamilyChoice.Candidate(
                        one.name(),
                        -one.scores.total() / rows,
                        one.scores.errorAgainst(best.scores) / rows,
                        one.hidesPattern))
                .toList();
        return new FamilyChoice(reason(best), rows, step, candidates, failed);
    }

    private String reason(Entrant best) {
        Map<String, List<String>> byVerdict = new LinkedHashMap<>();
        for (Entrant other : entrants) {
            if (!other.name().equals(best.name())) {
                String verdict = other.hidesPattern && other.leadOver(best) > 0
                        ? "it follows extreme values that lie together, which would be taken for errors by "
                        : best.beats(other)
                                ? "it predicts values left out clearly better than "
                                : "within chance it predicts as well as ";
                byVerdict.computeIfAbsent(verdict, key -> new ArrayList<>()).add(other.name());
            }
        }
        return "The " + best.name() + " family was chosen because "
                + (byVerdict.isEmpty()
                        ? "no other that suits the values could be fitted"
                        : byVerdict.entrySet().stream()
                                .map(entry -> entry.getKey() + Words.list(entry.getValue()))
                                .collect(Collectors.joining("; and ")))
                + ".";
    }

    /** A warning if the family that entered first is far behind the winner. */
    Optional<String> verdictOnFirst(String name) {
        if (entrants.isEmpty() || !entrants.get(0).name().equals(name)) {
            return Optional.empty();
        }
        Entrant first = entrants.get(0);
        return best().filter(best -> !best.name().equals(name))
                .filter(best ->
                        best.leadOver(first) > Math.max(5, Math.min(50, 2 * best.scores.errorAgainst(first.scores))))
                .map(best -> "The " + name + " family suits these values badly: "
                        + best.name() + " predicts values left out far better (by " + Math.round(best.leadOver(first))
                        + " in log probability)"
                        + ". Use --family " + best.name() + ", or leave --family out.")
                .or(() -> noiseAsPattern(first));
    }

    /** A field can stand in for spread that a family lacks. That predicts as well, but it is drawn on the map. */
    private Optional<String> noiseAsPattern(Entrant first) {
        return entrants.stream()
                .filter(other -> first.fit.model().design().hasField() && first.scores.ownShare() > 0.3)
                .filter(other -> other.scores.ownShare() < first.scores.ownShare() / 3 && !first.beats(other))
                .findFirst()
                .map(other -> "The " + first.name()
                        + " family allows too little spread for these values, so the map shows each noisy site as a hotspot. Use --family "
                        + other.name() + ", which predicts as well without them, or leave --family out.");
    }
}
