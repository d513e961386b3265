package org.posterra.fitting.pilot;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Progress;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Model;
import org.posterra.model.family.Family;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Guess;
import org.posterra.numeric.QuasiNewton;

/**
 * One pilot fit: the mode of the Laplace approximation.
 *
 * @param guess what it shows
 */
record PilotFit(Family family, Model model, LaplacePoint mode, Guess guess) {
    /** How near the mode a search must come, in posterior standard deviations. */
    private static final double TOLERANCE = 0.35;

    private static final int MOST_FREE_IN_TERM = 10;

    /** Empty if the model cannot be evaluated where its search starts. */
    static Optional<PilotFit> of(Family family, Model model, double[] start, Guess from, Progress progress) {
        return of(family, model, start, free(model), from, progress);
    }

    /** The same, moving only the hyperparameters that {@code free} lists. */
    static Optional<PilotFit> of(
            Family family, Model model, double[] start, int[] free, Guess from, Progress progress) {
        LatentSystem system = new LatentSystem(model, progress);
        LaplacePoint first = new LaplacePoint(system, start, free, system.priorMean);
        if (!Double.isFinite(first.value())) {
            return Optional.empty();
        }
        LaplacePoint mode = QuasiNewton.approach(first, TOLERANCE);
        Map<String, Double> values = model.named(mode.theta());
        double information = Math.max(0, StatUtils.mean(mode.mode().expansion().curvature()));
        return Optional.of(new PilotFit(family, model, mode, new Guess(values, information, from.gains(), true)));
    }

    /** Terms and families with very many parameters stay where they start. */
    private static int[] free(Model model) {
        int terms = model.terms().size();
        int end = model.observations().sampler().isPresent()
                ? model.firstOf(terms)
                : model.hyperparameters().size();
        return IntStream.concat(
                        IntStream.range(0, terms)
                                .filter(t ->
                                        model.terms().get(t).hyperparameters().size() <= MOST_FREE_IN_TERM)
                                .flatMap(t -> IntStream.range(model.firstOf(t), model.firstOf(t + 1))),
                        IntStream.range(model.firstOf(terms), end))
                .toArray();
    }

    double logLikelihood() {
        return mode.value() - model.logPrior(mode.theta());
    }

    /** Those of its estimates that mean the same in another model: they start alike, or are of a term on the same link. */
    Map<String, Double> carriedTo(Model other) {
        Map<String, Double> carried = new HashMap<>();
        boolean sameLink = model.design().link() == other.design().link();
        for (int j = 0; j < mode.theta().length; j++) {
            Hyperparameter own = model.hyperparameters().get(j);
            boolean ofTerm = j < model.firstOf(model.terms().size());
            if ((sameLink && ofTerm)
                    || other.hyperparameters().stream()
                            .anyMatch(theirs -> theirs.name().equals(own.name()) && theirs.start() == own.start())) {
                carried.put(own.name(), mode.theta()[j]);
            }
        }
        carried.keySet().retainAll(guess.values().keySet());
        return carried;
    }

    PilotFit withGain(String label, double gain) {
        return new PilotFit(family, model, mode, guess.withGain(label, gain));
    }
}
