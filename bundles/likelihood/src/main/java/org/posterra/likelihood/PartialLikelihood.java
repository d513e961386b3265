package org.posterra.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.family.Times;
import org.posterra.model.latent.Posterior;
import org.posterra.model.latent.Wald;
import org.posterra.model.risksets.EventJumps;
import org.posterra.model.risksets.RiskSets;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Differentiable;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;

/** Cox's (1972) partial likelihood with Breslow's (1974) treatment of ties, and his estimate of the baseline. */
final class PartialLikelihood implements Differentiable {
    private final Model model;
    private final EventJumps jumps;
    private final RiskSets sets;
    private final double[] observed;

    PartialLikelihood(Model model, EventJumps jumps) {
        this.model = model;
        this.jumps = jumps;
        sets = jumps.sets();
        Times times = model.response().times().orElseThrow();
        observed = IntStream.range(0, times.size())
                .mapToDouble(row -> times.isExact(row) ? 1 : 0)
                .toArray();
    }

    /** The score is the covariates against each subject's events less the number expected. */
    @Override
    public double at(double[] beta, double[] gradient) {
        double[] eta = model.eta(beta);
        double[] ratios = Vectors.map(eta, Math::exp);
        double[] risks = sets.overRows(ratios);
        double[] hazards = sets.overTimes(Vectors.map(sets.events(), risks, (events, risk) -> events / risk));
        Vectors.addScaled(
                gradient,
                1,
                model.matrix()
                        .transposeTimes(Vectors.plus(
                                observed, -1, Vectors.map(ratios, hazards, (ratio, hazard) -> ratio * hazard))));
        return Vectors.dot(observed, eta) - Vectors.dot(sets.events(), Vectors.map(risks, Math::log));
    }

    Inference fit(Progress progress) {
        Differentiable watched = (beta, gradient) -> {
            progress.checkCancelled();
            return at(beta, gradient);
        };
        QuasiNewton.Mode<Place> mode =
                QuasiNewton.maximise(watched.start(new double[model.design().size()]), 1e-5);
        double[] beta = mode.point().position();
        double[][] covariance = mode.curvature().rebuild(value -> 1 / value);
        double[] levels = jumps.levels(sets.events(), model.eta(beta));
        return new Inference(
                model,
                levels,
                model.fixed().estimates(beta, covariance),
                Inference.likelihoodCriteria(
                        mode.point().value(),
                        beta.length,
                        Arrays.stream(observed).sum()),
                new Wald(beta, covariance, baseline(beta, covariance, levels)),
                new JsonObject().put("converged", mode.converged()).put("iterations", mode.iterations()),
                PointEstimates.warnings(model, covariance, mode.converged()));
    }

    /** The error of each log cumulative hazard has a part from the events' own chance and a part from beta (Tsiatis 1981). */
    private List<Posterior.Companion> baseline(double[] beta, double[][] covariance, double[] levels) {
        double[] ratios = Vectors.map(model.eta(beta), Math::exp);
        double[] weights = Vectors.map(sets.events(), sets.overRows(ratios), (events, risk) -> events / (risk * risk));
        double[] chance = Vectors.cumulative(weights);
        double[][] drift = new double[beta.length][];
        for (int j = 0; j < beta.length; j++) {
            double[] column =
                    model.matrix().times(Vectors.replaced(new double[beta.length], new int[] {j}, new double[] {1}));
            drift[j] = Vectors.cumulative(Vectors.map(
                    weights,
                    sets.overRows(Vectors.map(column, ratios, (value, ratio) -> value * ratio)),
                    (weight, sum) -> weight * sum));
        }
        return IntStream.range(0, levels.length)
                .mapToObj(k -> {
                    double hazard = Math.exp(levels[k]);
                    double[] slope = Arrays.stream(drift)
                            .mapToDouble(sums -> -sums[k] / hazard)
                            .toArray();
                    double[] cross = Dense.times(covariance, slope);
                    return new Posterior.Companion(
                            levels[k], chance[k] / (hazard * hazard) + Vectors.dot(slope, cross), cross);
                })
                .toList();
    }
}
