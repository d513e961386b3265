package org.posterra.lattice;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.chains.Stopping;
import org.posterra.model.Estimate;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.family.Likelihood;
import org.posterra.model.latent.Draws;
import org.posterra.model.latent.Posterior;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Cloud;
import org.posterra.numeric.sampling.StepSize;
import org.posterra.numeric.sampling.Trace;
import org.posterra.numeric.sparse.SparsePattern;

/**
 * The method {@code pseudo-bayes}: normal priors times the pseudo-likelihood, sampled by Metropolis-Hastings with
 * multivariate t proposals of 5 degrees of freedom, by turns about the posterior's centre and about the last draw. An
 * unknown prior precision is drawn by a Gibbs step.
 */
@Component(service = Estimator.class)
public final class PseudoBayes implements Estimator, Configurable {
    private static final double DEGREES = 5;
    private static final int WARM_UP = 1000;
    private static final int MOST_KEPT = 10_000;
    private static final int STORED = 2000;

    @Override
    public String name() {
        return "pseudo-bayes";
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public List<Setting> settings() {
        return Stopping.SETTINGS;
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Conditionals.refusal(model);
    }

    @Override
    public Inference estimate(Model model, Options options, Progress progress) {
        Stopping stopping = Stopping.of(
                options,
                (int) Math.max(2000, Math.min(200_000, 2e8 / model.response().size())),
                Set.of());
        Conditionals conditionals = new Conditionals(model);
        LagPriors priors = new LagPriors(conditionals);
        Newton.Penalty penalty = priors.given(priors.start());
        Newton newton = new Newton(conditionals, penalty);
        Newton.Top top = newton.climb(conditionals.start(), -1);
        double[][] information = penalty.addedTo(conditionals.expectedInformation(top.parameters()));
        Cloud laplace = new Cloud(top.parameters(), DenseCholesky.of(Dense.inverse(information)));
        List<Chain> chains = Parallel.seeded(
                stopping.chains(),
                options.seed(),
                Progress.NONE,
                (c, random) -> new Chain(priors, laplace, random).warmUp(progress));
        List<String> names = conditionals.names();
        IntFunction<double[][]> values = k -> chains.stream()
                .map(chain -> chain.trace.states().stream()
                        .mapToDouble(nodes -> k < model.fixed().names().size()
                                ? model.fixed().contrasts().dot(k, nodes)
                                : nodes[k])
                        .toArray())
                .toArray(double[][]::new);
        List<Estimate> estimates = stopping.run(length -> {
            progress.report(length / (length + 2000.0), "Sampling");
            Parallel.forEach(chains.size(), c -> chains.get(c).extendTo(length, progress));
            return Parallel.map(names.size(), k -> Estimate.ofChains(names.get(k), values.apply(k)));
        });
        List<String> warnings =
                new ArrayList<>(stopping.warning(estimates).stream().toList());
        JsonObject diagnostics = new JsonObject()
                .put("converged", warnings.isEmpty())
                .put("chains", chains.size())
                .put("warmUp", WARM_UP)
                .put("iterations", chains.get(0).length);
        Separation.warning(conditionals).ifPresent(warnings::add);
        double inflation =
                Dependence.of(conditionals, top.parameters(), information).worst();
        if (inflation > 1.1) {
            warnings.add(
                    "The pseudo-likelihood takes the cells as independent, so these intervals are too narrow, by a factor of up to "
                            + String.format(Locale.ROOT, "%.1f", inflation)
                            + ". Those of --method pseudo-likelihood allow for the dependence.");
        }
        List<double[]> draws = Trace.spread(
                chains.stream().flatMap(chain -> chain.trace.states().stream()).toList(), STORED);
        Draws posterior = Draws.of(
                draws.stream()
                        .map(nodes -> new Posterior.Joint(nodes, new double[0]))
                        .toList(),
                SparsePattern.full(names.size()));
        return new Inference(model, new double[0], estimates, Map.of(), posterior, diagnostics, warnings)
                .withErrors(newton.leftOutErrors(top, progress))
                .withPlots(Stopping.traces(names, values))
                .withDesign(conditionals.settle(posterior.mean()));
    }

    private static final class Chain {
        final Trace<double[]> trace = new Trace<>(MOST_KEPT);
        int length;

        private final LagPriors priors;
        private final Likelihood likelihood;
        private final RandomGenerator random;
        private final StepSize walk;
        private Cloud shape;
        private Newton.Penalty penalty;
        private double[] parameters;
        private double logLikelihood;

        Chain(LagPriors priors, Cloud shape, RandomGenerator random) {
            this.priors = priors;
            this.shape = shape;
            this.random = random;
            likelihood = priors.conditionals().likelihood();
            walk = new StepSize(2 / Math.sqrt(shape.mean().length), 10, 0.25);
            penalty = priors.given(priors.start());
            parameters = shape.restore(Variates.student(shape.mean().length, DEGREES, random));
            logLikelihood = likelihood.total(priors.conditionals().eta(parameters));
        }

        /** Under separation the posterior is far from its Laplace approximation, so the proposal is refitted to the draws. */
        Chain warmUp(Progress progress) {
            List<double[]> seen = new ArrayList<>();
            for (int sweep = 1; sweep <= WARM_UP; sweep++) {
                progress.checkCancelled();
                walk.learn(sweep());
                seen.add(parameters);
                if (sweep == WARM_UP / 4 || sweep == 3 * WARM_UP / 4) {
                    shape = Cloud.of(seen);
                    seen.clear();
                    walk.restart();
                }
            }
            return this;
        }

        void extendTo(int total, Progress progress) {
            for (; length < total; length++) {
                progress.checkCancelled();
                sweep();
                trace.offer(() -> priors.conditionals().nodes(parameters));
            }
        }

        /** Returns the log ratio of its random walk. */
        private double sweep() {
            int size = parameters.length;
            double[] independent = Variates.student(size, DEGREES, random);
            propose(shape.restore(independent), logStudent(shape.standardise(parameters)) - logStudent(independent));
            double logRatio = propose(
                    Vectors.plus(
                            parameters, walk.length(), shape.root().times(Variates.student(size, DEGREES, random))),
                    0);
            if (priors.conditionals().lags.stream().anyMatch(lag -> lag.precision.isPresent())) {
                penalty = priors.given(priors.draw(parameters, random));
            }
            return logRatio;
        }

        private static double logStudent(double[] standard) {
            return -(DEGREES + standard.length) / 2 * Math.log1p(Vectors.dot(standard, standard) / DEGREES);
        }

        private double propose(double[] next, double logCorrection) {
            double value = likelihood.total(priors.conditionals().eta(next));
            double logRatio = value + penalty.at(next) - logLikelihood - penalty.at(parameters) + logCorrection;
            if (logRatio > -random.nextExponential()) {
                parameters = next;
                logLikelihood = value;
            }
            return logRatio;
        }
    }
}
