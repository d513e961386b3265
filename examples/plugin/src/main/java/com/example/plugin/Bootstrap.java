package com.example.plugin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.latent.Posterior;
import org.posterra.model.latent.Wald;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;

/**
 * The method {@code bootstrap}: maximum likelihood for a model with no latent term. The errors are the spread of the
 * estimates when the rows are given random exponential weights.
 */
@Component(service = Estimator.class)
public final class Bootstrap implements Estimator, Configurable {
    private static final String RESAMPLES = "resamples";
    private static final int USUAL_RESAMPLES = 100;

    @Override
    public String name() {
        return "bootstrap";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.whole(RESAMPLES, "how many times the rows are weighted afresh.")
                .byDefault(String.valueOf(USUAL_RESAMPLES)));
    }

    @Override
    public boolean isBayesian() {
        return false;
    }

    @Override
    public Optional<String> refusal(Model model) {
        return model.terms().size() > 1 || model.family().isSurvival()
                ? Optional.of("it takes neither latent terms nor times to an event.")
                : Optional.empty();
    }

    @Override
    public Inference estimate(Model model, Options options, Progress progress) {
        int resamples = options.whole(RESAMPLES, 20, 10_000).orElse(USUAL_RESAMPLES);
        int rows = model.response().size();
        int size = model.design().size();
        double[] start = DoubleStream.concat(Arrays.stream(model.fixed().mean()), Arrays.stream(model.start()))
                .toArray();
        Ascent best = Ascent.from(
                start, model, DoubleStream.generate(() -> 1).limit(rows).toArray());

        RandomGenerator random = new SplittableRandom(options.seed());
        double[][] covariance = new double[start.length][start.length];
        boolean converged = best.converged();
        for (int k = 0; k < resamples; k++) {
            progress.report((double) k / resamples, "Resampling");
            Ascent other = Ascent.from(
                    best.position(),
                    model,
                    DoubleStream.generate(random::nextExponential).limit(rows).toArray());
            converged &= other.converged();
            for (int i = 0; i < start.length; i++) {
                for (int j = 0; j < start.length; j++) {
                    covariance[i][j] += (other.position()[i] - best.position()[i])
                            * (other.position()[j] - best.position()[j])
                            / resamples;
                }
            }
        }

        double[] nodes = Arrays.copyOf(best.position(), size);
        double[] theta = Arrays.copyOfRange(best.position(), size, start.length);
        List<Estimate> estimates = new ArrayList<>(model.fixed().estimates(nodes, covariance));
        List<Posterior.Companion> family = new ArrayList<>();
        for (int j = 0; j < theta.length; j++) {
            Hyperparameter own = model.hyperparameters().get(j);
            double variance = covariance[size + j][size + j];
            estimates.add(Estimate.wald(own.name(), theta[j], Math.sqrt(variance), own.scale()::natural));
            family.add(new Posterior.Companion(theta[j], variance, Arrays.copyOf(covariance[size + j], size)));
        }
        double[][] ofNodes = Arrays.stream(covariance)
                .limit(size)
                .map(row -> Arrays.copyOf(row, size))
                .toArray(double[][]::new);
        return new Inference(
                model,
                theta,
                estimates,
                Inference.likelihoodCriteria(best.logLikelihood(), start.length, rows),
                new Wald(nodes, ofNodes, family),
                new JsonObject().put("converged", converged).put(RESAMPLES, resamples),
                converged
                        ? List.of()
                        : List.of("The search did not converge, so the estimates may be wrong. Use another --method."));
    }
}
