package org.posterra.model;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.model.latent.LaplacePoint;
import org.posterra.model.latent.LatentSystem;
import org.posterra.model.term.Extensible;
import org.posterra.model.term.Guess;
import org.posterra.numeric.QuasiNewton;
import org.posterra.space.Sites;
import org.posterra.space.SnappedSites;

/**
 * Quick fits, on a part of the rows if they are many, that settle what the terms leave to the data. Each finds only the
 * mode of the Laplace approximation.
 */
final class Pilot {
    /** What an optional part must add to the log likelihood: for two parameters, the 5% point of the likelihood ratio. */
    private static final double LEAST_GAIN = 3;

    /** How near the mode a search must come, in posterior standard deviations. */
    private static final double TOLERANCE = 0.25;

    private static final int MOST_FREE_IN_TERM = 10;

    /** So many neighbouring rows are taken together, to show the shortest distances. */
    private static final int RUN = 25;

    private final ModelBuilder builder;
    private final Progress progress;

    private record Trial(Model model, LaplacePoint mode, Guess guess) {
        double logLikelihood() {
            return mode.value() - model.logPrior(mode.theta());
        }
    }

    private Pilot(ModelBuilder builder, Progress progress) {
        this.builder = builder;
        this.progress = progress;
    }

    static Guess guess(ModelBuilder whole, Progress progress) {
        int most = whole.pilotRows();
        if (most == 0) {
            return Guess.NONE;
        }
        progress.report(0, "Trying the model");
        if (whole.used().rows() <= most) {
            return new Pilot(whole, progress).run();
        }
        try {
            return new Pilot(whole.on(part(whole.used().sites(), most)), progress).run();
        } catch (InputException e) {
            // A part may lack what the whole has, such as a second level of a factor. The whole's own faults come up
            // next.
            return Guess.NONE;
        }
    }

    /** Half in runs of neighbours and half spread evenly, so that both short and long ranges show. */
    private static int[] part(Sites sites, int count) {
        int[] curve = SnappedSites.alongCurve(sites);
        int runs = count / 2 / RUN;
        IntStream spread = IntStream.range(0, count / 2).map(k -> (int) ((k + 0.5) * curve.length / (count / 2.0)));
        IntStream together = IntStream.range(0, runs * RUN)
                .map(k -> (int) ((Math.floorDiv(k, RUN) + 0.5) * (curve.length - RUN) / runs) + k % RUN);
        return IntStream.concat(spread, together)
                .distinct()
                .map(k -> curve[k])
                .sorted()
                .toArray();
    }

    private Guess run() {
        Trial best = fit(Guess.FIRST);
        if (!Double.isFinite(best.mode.value())) {
            return Guess.NONE;
        }
        for (int t = 1; t < best.model.terms().size(); t++) {
            if (best.model.terms().get(t) instanceof Extensible term) {
                Map<String, Double> extension = term.extension(best.model.thetaOf(t, best.mode.theta()));
                best = extension.isEmpty()
                        ? best
                        : better(
                                best,
                                fit(best.guess.with(extension)),
                                term.basis().label());
            }
        }
        return best.guess.settled();
    }

    private static Trial better(Trial plain, Trial extended, String label) {
        double gain = extended.logLikelihood() - plain.logLikelihood();
        Trial chosen = gain > LEAST_GAIN ? extended : plain;
        return new Trial(chosen.model, chosen.mode, chosen.guess.withGain(label, Double.isFinite(gain) ? gain : 0));
    }

    private Trial fit(Guess from) {
        Model model = builder.build(from, progress).model();
        LatentSystem system = new LatentSystem(model, progress);
        LaplacePoint start = new LaplacePoint(system, model.start(), free(model), system.priorMean);
        if (!Double.isFinite(start.value())) {
            return new Trial(model, start, from);
        }
        LaplacePoint mode = QuasiNewton.approach(start, TOLERANCE);
        Map<String, Double> values = new HashMap<>();
        for (int j = 0; j < mode.theta().length; j++) {
            values.put(model.hyperparameters().get(j).name(), mode.theta()[j]);
        }
        double information = Math.max(0, StatUtils.mean(mode.mode().expansion().curvature()));
        return new Trial(model, mode, new Guess(values, information, from.gains(), true));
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
}
