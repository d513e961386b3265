package org.posterra.likelihood;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.Plot;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;
import org.posterra.terms.dense.GaussianField;

/** The EM algorithms for a binomial or Poisson response on {@code grf()}. */
public abstract class EmEstimator implements Estimator, Configurable {
    private static final Setting RADIUS = Setting.number("radius", "sites this close form a pair.")
            .in("metres")
            .byDefault("such that a typical site has 24 partners");
    private static final Setting PAIRS = Setting.whole(
                    "pairsPerSite", "how many partners each site draws at random within the radius.")
            .byDefault("all");
    private static final Setting MOMENTS = Setting.word(
                    "moments",
                    "whether a pair's moments are given all the data, or its own two responses.",
                    "full",
                    "pair")
            .byDefault("full up to 1000 sites");
    private static final Setting ERRORS = Setting.word(
                    "standardErrors", "how standard errors are found.", "sandwich", "bootstrap")
            .byDefault("sandwich");
    private static final Setting ITERATIONS =
            Setting.whole("iterations", "the most iterations.").byDefault("500, or 150 for mcemg");

    private final String name;
    private final List<Setting> settings;

    EmEstimator(String name, Setting... settings) {
        this.name = name;
        this.settings = List.of(settings);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Setting> settings() {
        return settings;
    }

    @Override
    public boolean isBayesian() {
        return false;
    }

    @Override
    public Optional<String> refusal(Model model) {
        if (model.terms().size() != 2 || !(model.terms().get(1) instanceof GaussianField)) {
            return Optional.of("it needs grf() as the only latent term.");
        }
        if (!model.isPlain()) {
            return Optional.of("it takes no censored values and no sums over areas.");
        }
        return List.of("binomial", "poisson").contains(model.family().name())
                ? Optional.empty()
                : Optional.of("it needs --family binomial or poisson.");
    }

    /** The approximate pairwise EM gradient algorithm: a closed-form E step, then one Newton step. */
    @Component(service = Estimator.class)
    public static final class Apemg extends EmEstimator {
        public Apemg() {
            super("apemg", RADIUS, PAIRS, MOMENTS, ERRORS, ITERATIONS);
        }

        @Override
        public Inference estimate(Model model, Options options, Progress progress) {
            return new PairwiseFit(Glmm.of(model), false, options, progress).run();
        }
    }

    /** Pairwise EM with quadrature (Varin, Høst and Skare 2005), whose M step goes all the way to the maximum. */
    @Component(service = Estimator.class)
    public static final class Qpem extends EmEstimator {
        public Qpem() {
            super("qpem", RADIUS, PAIRS, ERRORS, ITERATIONS);
        }

        @Override
        public Inference estimate(Model model, Options options, Progress progress) {
            return new PairwiseFit(Glmm.of(model), true, options, progress).run();
        }
    }

    /** The Monte Carlo EM gradient algorithm (Zhang 2002), on the full likelihood. */
    @Component(service = Estimator.class)
    public static final class Mcemg extends EmEstimator {
        public Mcemg() {
            super("mcemg", ITERATIONS);
        }

        @Override
        public Optional<String> refusal(Model model) {
            return super.refusal(model)
                    .or(() -> Optional.of(model.response().size()
                                    - model.terms().get(1).basis().size())
                            .filter(repeats -> repeats > 0)
                            .map(repeats -> "it needs one feature at each place, and " + repeats
                                    + " repeat another's. Add up their counts, or use another method."));
        }

        @Override
        public Inference estimate(Model model, Options options, Progress progress) {
            Glmm glmm = Glmm.of(model);
            double[] start = glmm.start(glmm.sites().extent() / 4);
            JointMode mode = new JointMode(glmm, start);
            RandomGenerator random = new SplittableRandom(options.seed());
            Iteration iteration = Iteration.toNoiseFloor(
                    parameters -> DrawnMoments.of(glmm, mode.find(parameters, 1e-3), random)
                            .climb(parameters),
                    start,
                    options.whole("iterations", 1, 100_000).orElse(150),
                    progress);
            double[][] covariance =
                    new Sandwich(glmm, iteration.estimate(), mode.find(iteration.estimate(), 1e-6)).ofLikelihood();
            return summarise(
                    glmm,
                    iteration,
                    covariance,
                    mode.data(),
                    Map.of(),
                    new JsonObject().put("draws", DrawnMoments.DRAWS),
                    List.of());
        }
    }

    static Inference summarise(
            Glmm glmm,
            Iteration iteration,
            double[][] covariance,
            PseudoData data,
            Map<String, Double> criteria,
            JsonObject diagnostics,
            List<String> warnings) {
        Model model = glmm.model();
        double[] estimate = iteration.estimate();
        int count = glmm.coefficients();
        double[] theta = Arrays.copyOfRange(estimate, count, count + 2);
        diagnostics
                .put("converged", iteration.converged())
                .put("iterations", iteration.path().size() - 1);
        Map<String, ToDoubleFunction<double[]>> traced = new LinkedHashMap<>();
        IntStream.range(0, Math.min(10, count))
                .forEach(j -> traced.put(
                        model.fixed().names().get(j),
                        step -> model.fixed().contrasts().dot(j, step)));
        traced.put("grf.range", step -> glmm.covariance(step).range());
        traced.put("grf.variance", step -> glmm.covariance(step).variance());
        List<Plot> plots = traced.entrySet().stream()
                .map(entry -> Plot.trace("The iterations", entry.getKey(), "", new double[][] {
                    iteration.path().stream().mapToDouble(entry.getValue()).toArray()
                }))
                .toList();
        return data.predicting(
                glmm,
                estimate,
                covariance,
                posterior -> new Inference(
                                model,
                                theta,
                                PointEstimates.of(model, Arrays.copyOf(estimate, count), theta, covariance),
                                criteria,
                                posterior,
                                diagnostics,
                                Stream.concat(
                                                PointEstimates.warnings(model, covariance, iteration.converged())
                                                        .stream(),
                                                warnings.stream())
                                        .toList())
                        .withPlots(plots));
    }
}
