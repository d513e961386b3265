package org.posterra.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.laplace.Expansion;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.latent.GaussianMixture;
import org.posterra.model.latent.Posterior;
import org.posterra.model.latent.Wald;
import org.posterra.model.risksets.EventJumps;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;

/**
 * The method {@code laplace}: maximum likelihood, with any latent terms integrated out by Laplace's method. Standard
 * errors come from the observed information.
 */
@Component
public final class Laplace implements Estimator {
    private static final int MOST_HYPERPARAMETERS = 12;
    private static final double TOLERANCE = 1e-4;

    @Override
    public String name() {
        return "laplace";
    }

    /** Above MCMC, so that it is the default for Cox's model with no frailty. */
    @Override
    public int rank() {
        return 60;
    }

    @Override
    public boolean isBayesian() {
        return false;
    }

    @Override
    public Optional<String> refusal(Model model) {
        if (model.observations() instanceof EventJumps) {
            return model.terms().size() > 1
                    ? Optional.of("the partial likelihood takes no latent terms.")
                    : Optional.empty();
        }
        if (model.observations().sampler().isPresent()) {
            return Optional.of("the family's baseline needs its prior.");
        }
        return model.hyperparameters().size() > MOST_HYPERPARAMETERS
                ? Optional.of("it has " + model.hyperparameters().size() + " hyperparameters, and the limit is "
                        + MOST_HYPERPARAMETERS + ".")
                : Optional.empty();
    }

    @Override
    public Inference estimate(Model model, Options options, Progress progress) {
        if (model.observations() instanceof EventJumps jumps) {
            return new PartialLikelihood(model, jumps).fit(progress);
        }
        double spread = model.observations().spread();
        double[] position = Vectors.join(Vectors.scaled(model.fixed().mean(), 1 / spread), model.start());
        Model current = model;
        while (true) {
            progress.report(0.1, "Maximising the likelihood");
            LatentSystem system = new LatentSystem(current.withoutFixed(), progress);
            MarginalLikelihood start =
                    MarginalLikelihood.at(system, current.fixedColumns(), position, system.priorMean);
            start.inner().requireFinite();
            QuasiNewton.Mode<MarginalLikelihood> mode = QuasiNewton.maximise(start, TOLERANCE);
            position = mode.point().position();
            Optional<Model> adapted = current.adapt(mode.point().inner().theta());
            if (adapted.isEmpty()) {
                return summarise(current, mode, progress);
            }
            current = adapted.get();
        }
    }

    /** The inverse of the observed information. For sums over cells with coefficients alone, that is more than the linear model's. */
    private static double[][] covariance(Model model, QuasiNewton.Mode<MarginalLikelihood> mode) {
        if (model.aggregation().isEmpty() || model.terms().size() > 1) {
            return mode.curvature().rebuild(value -> 1 / value);
        }
        double[][] information = mode.curvature().rebuild(value -> value);
        double[][] lost = model.aggregation()
                .get()
                .lostBend(
                        model.cellMatrix(),
                        mode.point().inner().mode().expansion().slope());
        for (int i = 0; i < lost.length; i++) {
            Vectors.addScaled(
                    information[i],
                    -Math.pow(model.observations().spread(), 2),
                    Arrays.copyOf(lost[i], information.length));
        }
        try {
            return DenseCholesky.of(information).inverse();
        } catch (NotPositiveDefiniteException e) {
            return mode.curvature().rebuild(value -> 1 / value);
        }
    }

    private static Inference summarise(Model model, QuasiNewton.Mode<MarginalLikelihood> mode, Progress progress) {
        double spread = model.observations().spread();
        int count = model.fixed().names().size();
        double[] theta = mode.point().inner().theta();
        double[] nodes = Vectors.scaled(Arrays.copyOf(mode.point().position(), count), spread);
        double[][] covariance = covariance(model, mode);
        for (int i = 0; i < covariance.length; i++) {
            for (int j = 0; j < covariance.length; j++) {
                covariance[i][j] *= (i < count ? spread : 1) * (j < count ? spread : 1);
            }
        }
        Expansion at = mode.point().inner().mode().expansion();
        Posterior posterior = model.terms().size() == 1
                ? new Wald(
                        nodes,
                        Arrays.stream(covariance)
                                .limit(count)
                                .map(row -> Arrays.copyOf(row, count))
                                .toArray(double[][]::new),
                        IntStream.range(0, theta.length)
                                .mapToObj(j -> new Posterior.Companion(
                                        theta[j],
                                        covariance[count + j][count + j],
                                        Arrays.copyOf(covariance[count + j], count)))
                                .toList())
                : conditional(
                        new LatentSystem(model, progress),
                        theta,
                        Vectors.join(nodes, at.x()),
                        at.curvature(),
                        covariance);
        return new Inference(
                model,
                theta,
                PointEstimates.of(model, nodes, theta, covariance),
                Inference.likelihoodCriteria(
                        mode.point().logLikelihood(),
                        covariance.length,
                        model.response().size()),
                posterior,
                new JsonObject().put("converged", mode.converged()).put("iterations", mode.iterations()),
                PointEstimates.warnings(model, covariance, mode.converged()));
    }

    /**
     * The errors of the coefficients and the effects together, with the hyperparameters taken as known. A survival
     * family's shape is not: two components a standard error either side of it carry its error into the curves.
     */
    private static Posterior conditional(
            LatentSystem system, double[] theta, double[] x, double[] curvature, double[][] covariance) {
        Model model = system.model;
        double[] settings = model.priorSettings(theta);
        // What is left of the coefficients' prior only keeps a separated one finite.
        settings[0] = 1e-6;
        double[] weights = system.prior.weights(settings);
        ConstrainedGaussian gaussian = system.newGaussian();
        double[] usable = system.factor(gaussian, system.assemble(weights), curvature)
                ? curvature
                : Vectors.map(curvature, Math::abs);
        if (!system.factor(gaussian, system.assemble(weights), usable)) {
            throw new InputException(
                    "The effects are not determined without priors: a term repeats a covariate, or a variance is zero. Remove it, or use a Bayesian --method.");
        }
        double[] family = model.familyTheta(theta);
        List<GaussianMixture.Part> parts = new ArrayList<>();
        double[] sides = model.observations().baseline().isPresent() ? new double[] {-1, 1} : new double[] {0};
        double error = Math.sqrt(covariance[covariance.length - 1][covariance.length - 1]);
        double[] change = new double[x.length];
        if (sides.length > 1) {
            DoubleFunction<double[]> slopes = step ->
                    model.observations().at(new double[] {family[0] + step}).slopes(model.eta(x));
            Vectors.addScaled(
                    change,
                    error / 2e-4,
                    gaussian.solve(
                            model.matrix().transposeTimes(Vectors.plus(slopes.apply(1e-4), -1, slopes.apply(-1e-4)))));
        }
        GaussianMixture.Shape shape = new GaussianMixture.Shape(settings, system.dataPrecision(usable));
        for (double side : sides) {
            parts.add(new GaussianMixture.Part(
                    1.0 / sides.length,
                    Vectors.plus(x, side, change),
                    shape,
                    Vectors.map(family, value -> value + side * error)));
        }
        return GaussianMixture.of(
                system.prior, system.dataPattern, parts, Collections.nCopies(parts.size(), gaussian.covariance()));
    }
}
