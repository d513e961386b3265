package org.posterra.likelihood;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Inference;
import org.posterra.model.Options;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.terms.dense.GaussianField;

/** One fit by QPEM or APEMG, with its standard errors. */
final class PairwiseFit {
    /** Beyond so many observations, nothing is done with a dense matrix unless the user asks. */
    private static final int MOST_DENSE = 1000;

    private static final int REPLICATES = 500;
    private static final int MOST_NEWTON_STEPS = 30;

    private final Glmm glmm;
    private final boolean quadrature;
    private final boolean shared;
    private final boolean bootstrap;
    private final Pairs pairs;
    private final int cap;
    private final long seed;
    private final Progress progress;
    private final List<String> warnings = new ArrayList<>();

    PairwiseFit(Glmm glmm, boolean quadrature, Options options, Progress progress) {
        this.glmm = glmm;
        this.quadrature = quadrature;
        this.progress = progress;
        seed = options.seed();
        shared = !quadrature && options.word("moments").map("full"::equals).orElse(glmm.size() <= MOST_DENSE);
        bootstrap = options.word("standardErrors").equals(Optional.of("bootstrap"));
        cap = options.whole("iterations", 1, 100_000).orElse(500);
        if ((shared || bootstrap) && glmm.size() > GaussianField.MOST_SITES) {
            throw new InputException((shared ? "--moments full" : "--standard-errors bootstrap")
                    + " needs dense matrices, which serve at most " + GaussianField.MOST_SITES
                    + " features, and there are " + glmm.size() + ". Leave it out.");
        }
        pairs = Pairs.of(glmm, options.positive("radius"), options.whole("pairsPerSite", 1, 1000), seed);
        warnings.addAll(pairs.warnings(glmm.size()));
        if (!quadrature && !shared) {
            warnings.add(
                    (options.word("moments").isEmpty() ? "With more than " + MOST_DENSE + " features, each" : "Each")
                            + " pair's moments come from its own two responses, which takes linear time. With small counts that understates the variance; --method qpem does not.");
        }
    }

    /** The iteration, and whichever E step it used. */
    private record Solved(Iteration iteration, Optional<JointMode> joint, Optional<PairPosteriors> own) {}

    private Solved solve(Glmm data, double[] start, Progress watcher) {
        if (shared) {
            JointMode mode = new JointMode(data, start);
            PairMoments moments = new PairMoments(data, pairs);
            return new Solved(
                    Iteration.toFixedPoint(
                            parameters -> marginals(mode.find(parameters, 0.02), moments)
                                    .climb(parameters),
                            start,
                            cap,
                            watcher),
                    Optional.of(mode),
                    Optional.empty());
        }
        PairPosteriors posteriors = new PairPosteriors(data, pairs, quadrature, start);
        return new Solved(
                Iteration.toFixedPoint(
                        parameters -> maximise(posteriors.expect(parameters), parameters), start, cap, watcher),
                Optional.empty(),
                Optional.of(posteriors));
    }

    private PairMoments marginals(JointMode mode, PairMoments moments) {
        SymmetricMatrix.Entry covariance = mode.covariance();
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.first()[p];
            int j = pairs.second()[p];
            moments.set(
                    p,
                    mode.mean()[i],
                    mode.mean()[j],
                    (covariance.at(i, i) + covariance.at(j, j)) / 2,
                    covariance.at(i, j));
        }
        return moments;
    }

    private double[] maximise(Expected expected, double[] from) {
        double[] before = from;
        double[] after = expected.climb(from);
        for (int step = 1;
                quadrature && step < MOST_NEWTON_STEPS && Vectors.largest(Vectors.plus(after, -1, before)) > 1e-4;
                step++) {
            before = after;
            after = expected.climb(before);
        }
        return after;
    }

    Inference run() {
        Solved solved = solve(glmm, glmm.start(pairs.radius()), progress.part(0, bootstrap ? 0.1 : 0.8));
        double[] estimate = solved.iteration.estimate();
        Map<String, Double> criteria = new LinkedHashMap<>();
        solved.own.filter(posteriors -> quadrature).ifPresent(posteriors -> {
            posteriors.expect(estimate);
            criteria.put("logLikelihood", posteriors.logLikelihood());
        });
        progress.report(bootstrap ? 0.1 : 0.8, "Computing the standard errors");
        Optional<JointMode> joint = solved.joint
                .or(() -> glmm.size() <= MOST_DENSE ? Optional.of(new JointMode(glmm, estimate)) : Optional.empty())
                .map(mode -> mode.find(estimate, 1e-5));
        double[][] covariance = bootstrap
                ? bootstrap(estimate)
                : joint.map(mode -> new Sandwich(glmm, estimate, mode))
                        .map(sandwich -> shared ? sandwich.ofSharedPairs(pairs) : sandwich.ofOwnPairs(pairs))
                        .orElseGet(() -> windows(solved.own.orElseThrow(), estimate));
        JsonObject diagnostics = new JsonObject()
                .put("radius", pairs.radius())
                .put("pairs", pairs.size())
                .put("moments", shared ? "full" : "pair")
                .put(
                        "standardErrors",
                        bootstrap ? "bootstrap" : joint.isPresent() ? "sandwich" : "sandwich from windows");
        return EmEstimator.summarise(
                glmm,
                solved.iteration,
                covariance,
                joint.map(JointMode::data).orElseGet(() -> PseudoData.local(glmm, estimate, progress)),
                criteria,
                diagnostics,
                warnings);
    }

    private double[][] windows(PairPosteriors posteriors, double[] estimate) {
        Windows windows = Windows.of(glmm, pairs, posteriors, estimate);
        if (windows.cramped()) {
            warnings.add(
                    "The range is long beside the extent of the data, so the standard errors, which come from windows, are too small. For those, use spde() with --method laplace or inla.");
        }
        return windows.covariance();
    }

    /** The mean square of refits to simulated data about the estimate, so that it takes in their bias. */
    private double[][] bootstrap(double[] estimate) {
        double[][] prior = new Matrix(glmm.matrices(estimate)[0]).rows();
        // Sites that coincide make S singular.
        IntStream.range(0, prior.length).forEach(i -> prior[i][i] *= 1 + 1e-9);
        DenseCholesky root = DenseCholesky.of(prior);
        List<Iteration> refits = Parallel.seeded(
                REPLICATES,
                seed,
                progress.part(0.1, 1),
                (k, random) -> solve(glmm.simulated(estimate, root, random), estimate, progress.part(0, 0)).iteration);
        long failed = refits.stream().filter(refit -> !refit.converged()).count();
        if (failed > 0) {
            warnings.add(
                    failed + " of " + REPLICATES
                            + " bootstrap fits did not converge. They count where they stopped, so the standard errors are rough.");
        }
        double[][] covariance = new double[estimate.length][estimate.length];
        for (Iteration refit : refits) {
            double[] gap = Vectors.plus(refit.estimate(), -1, estimate);
            IntStream.range(0, gap.length).forEach(j -> Vectors.addScaled(covariance[j], gap[j] / REPLICATES, gap));
        }
        return covariance;
    }
}
