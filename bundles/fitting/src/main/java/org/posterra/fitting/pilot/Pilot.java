package org.posterra.fitting.pilot;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.FamilyChoice;
import org.posterra.model.Model;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.model.term.Doubting;
import org.posterra.model.term.Extensible;
import org.posterra.model.term.Guess;
import org.posterra.space.nearness.SnappedSites;

/** Quick fits, on a part of the rows if they are many, that settle what the user left to the data. */
public final class Pilot {
    /** What an optional part must add to the log likelihood: for two parameters, the 5% point of the likelihood ratio. */
    private static final double LEAST_GAIN = 3;

    /** Families are compared on so many rows, unless a term asks for more. */
    private static final int ROWS_TO_CHOOSE = 1000;

    /** So many neighbouring rows are taken together, to show the shortest distances. */
    private static final int RUN = 25;

    private final ModelBuilder whole;
    private final Predicate<Model> fittable;
    private final Progress progress;
    private final List<String> advice = new ArrayList<>();

    /**
     * What is to be fitted.
     *
     * @param choice how the family was chosen, if several were tried
     */
    public record Decision(Family family, Guess guess, Optional<FamilyChoice> choice) {}

    /** What the trials of options have to tell the user, once {@link #decide} has run. */
    public List<String> advice() {
        return List.copyOf(advice);
    }

    /** Only a family whose model is {@code fittable} is chosen. */
    public Pilot(ModelBuilder whole, Predicate<Model> fittable, Progress progress) {
        this.whole = whole;
        this.fittable = fittable;
        this.progress = progress;
    }

    private List<Family> contenders(List<Family> families) {
        return families.stream()
                .filter(family -> family.suitability(whole.response()) > Family.RESERVE)
                .toList();
    }

    public Decision decide() {
        List<Family> families = whole.families();
        List<Family> contenders = contenders(families);
        if (families.size() == 1 && whole.pilotRows() == 0) {
            return new Decision(families.get(0), Guess.NONE, Optional.empty());
        }
        ModelBuilder part =
                part(Math.max(whole.pilotRows(), contenders.size() > 1 || whole.pilotRows() == 0 ? ROWS_TO_CHOOSE : 0));
        if (contenders.size() > 1) {
            FamilyContest contest = contest(part, contenders);
            Optional<PilotFit> winner = contest.winner();
            if (winner.isPresent()) {
                return new Decision(winner.get().family(), extend(part, winner.get()), Optional.of(contest.describe()));
            }
        }
        for (Family family : families) {
            Optional<Model> model = build(part, family, Guess.FIRST).filter(fittable);
            if (model.isPresent()) {
                Guess guess = model.filter(built -> whole.pilotRows() > 0)
                        .flatMap(built -> PilotFit.of(family, built, built.start(), Guess.FIRST, progress))
                        .map(fit -> extend(part, fit))
                        .orElse(Guess.NONE);
                return new Decision(family, guess, Optional.empty());
            }
        }
        return new Decision(families.get(0), Guess.NONE, Optional.empty());
    }

    /** A warning if another family is far better than one that the user named. */
    public Optional<String> challenge(Family named) {
        List<Family> others = contenders(whole.candidates()).stream()
                .filter(family -> !family.name().equals(named.name()))
                .toList();
        return others.isEmpty()
                ? Optional.empty()
                : contest(
                                part(ROWS_TO_CHOOSE),
                                Stream.concat(Stream.of(named), others.stream()).toList())
                        .verdictOnFirst(named.name());
    }

    private FamilyContest contest(ModelBuilder part, List<Family> families) {
        FamilyContest contest = new FamilyContest(part, fittable, HeldOut.step(whole.response()), progress);
        families.forEach(contest::enter);
        return contest;
    }

    /** A part may lack what the whole has, such as a second level of a factor. The whole's own faults come up later. */
    private Optional<Model> build(ModelBuilder part, Family family, Guess guess) {
        try {
            return Optional.of(part.build(family, guess, progress).model());
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    /** Half in runs of neighbours and half spread evenly, so that both short and long ranges show. */
    private ModelBuilder part(int count) {
        Table used = whole.used();
        if (used.rows() <= count) {
            return whole;
        }
        int[] curve = used.hasSites()
                ? SnappedSites.alongCurve(used.sites())
                : IntStream.range(0, used.rows()).toArray();
        int runs = count / 2 / RUN;
        IntStream spread = IntStream.range(0, count / 2).map(k -> (int) ((k + 0.5) * curve.length / (count / 2.0)));
        IntStream together = IntStream.range(0, runs * RUN)
                .map(k -> (int) ((Math.floorDiv(k, RUN) + 0.5) * (curve.length - RUN) / runs) + k % RUN);
        try {
            return whole.on(IntStream.concat(spread, together)
                    .distinct()
                    .map(k -> curve[k])
                    .sorted()
                    .toArray());
        } catch (InputException e) {
            // With no event among its times, a part is no model.
            return whole;
        }
    }

    /** Adds each term's optional part if that gains enough. */
    private Guess extend(ModelBuilder part, PilotFit first) {
        PilotFit best = first;
        for (int t = 1; t < first.model().terms().size(); t++) {
            if (best.model().terms().get(t) instanceof Extensible term) {
                Map<String, Double> extension =
                        term.extension(best.model().thetaOf(t, best.mode().theta()));
                Guess from = best.guess().with(extension);
                Optional<PilotFit> extended = extension.isEmpty()
                        ? Optional.empty()
                        : build(part, first.family(), from)
                                .flatMap(model -> PilotFit.of(first.family(), model, model.start(), from, progress));
                if (extended.isPresent()) {
                    double gain = extended.get().logLikelihood() - best.logLikelihood();
                    best = (gain > LEAST_GAIN ? extended.get() : best)
                            .withGain(term.basis().label(), gain);
                }
            }
        }
        for (int t = 1; t < best.model().terms().size(); t++) {
            doubt(part, best, t).ifPresent(advice::add);
        }
        return best.guess().settled();
    }

    /** Only the option's own hyperparameters move, which is quick and understates its gain. */
    private Optional<String> doubt(ModelBuilder part, PilotFit fit, int t) {
        Map<String, Double> trial = fit.model().terms().get(t) instanceof Doubting term ? term.trial() : Map.of();
        Guess from = fit.guess().with(trial);
        return Optional.of(from)
                .filter(any -> !trial.isEmpty())
                .flatMap(guess -> build(part, fit.family(), guess))
                .flatMap(model -> PilotFit.of(
                        fit.family(),
                        model,
                        model.start(),
                        IntStream.range(0, model.hyperparameters().size())
                                .filter(j -> trial.containsKey(
                                        model.hyperparameters().get(j).name()))
                                .toArray(),
                        from,
                        progress))
                .flatMap(tried -> ((Doubting) tried.model().terms().get(t))
                        .advice(
                                tried.model().thetaOf(t, tried.mode().theta()),
                                tried.logLikelihood() - fit.logLikelihood()));
    }
}
