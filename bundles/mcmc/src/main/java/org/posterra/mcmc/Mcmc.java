package org.posterra.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Memory;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.chains.Stopping;
import org.posterra.fitting.laplace.HyperSearch;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Density;
import org.posterra.model.Design;
import org.posterra.model.Estimate;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.latent.Draws;
import org.posterra.model.latent.Posterior;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.risksets.EventJumps;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Trace;

/**
 * The method {@code mcmc}. It finds the mode and the mesh as INLA does, and from there runs several {@link Chain}s, each
 * on its own random stream, until they have mixed or reach a cap.
 */
@Component(service = Estimator.class)
public final class Mcmc implements Estimator, Configurable {
    /** A sweep of more multiplications than this is slow enough for a short warm-up and few joint moves. */
    private static final double COSTLY = 2e8;

    /** The default cap lets each chain do about this much. */
    private static final double BUDGET = 4e11;

    private static final int MOST_STORED = 2000;

    @Override
    public String name() {
        return "mcmc";
    }

    @Override
    public int rank() {
        return 50;
    }

    @Override
    public List<Setting> settings() {
        return Stopping.SETTINGS;
    }

    @Override
    public Optional<String> refusal(Model model) {
        return model.aggregation()
                .map(
                        any ->
                                "counts that are sums over an area are fitted by a linear approximation, which a sampler would not make exact.");
    }

    @Override
    public Inference estimate(Model model, Options options, Progress progress) {
        Set<String> loose = model.observations().hyperparameters().stream()
                .filter(own -> model.observations().isMixture())
                .map(Hyperparameter::name)
                .collect(Collectors.toSet());
        int count = Stopping.of(options, 20, loose).chains();
        Blocks blocks = Blocks.of(model);
        HyperSearch search = HyperSearch.run(model, blocks.joint(), progress.part(0, 0.05));
        LatentSystem system = search.system();
        Memory.require(
                count
                                * (16.0 * system.symbolic().storedEntries()
                                        + 16.0 * system.symbolic().pattern().entries())
                        + 8.0
                                * (1000.0 * system.priorMean.length
                                        + 450.0 * model.response().size()),
                "This sampler",
                "use fewer mesh nodes, with spde(nodes=), or --method inla");
        double work = blocks.work(system);
        Stopping stopping = Stopping.of(options, (int) Math.max(2000, Math.min(100_000, BUDGET / work)), loose);
        int warmUp = work > COSTLY ? 150 : 400;
        List<Chain> chains = new WarmUp(system, blocks, warmUp, progress.part(0.05, 0.25))
                .run(search.mode(), count, work > COSTLY ? 2 : 2 + Math.min(4, blocks.joint().length), options.seed());
        Run run = new Run(system.model, search.mode().point().theta(), chains);
        List<Estimate> estimates = stopping.run(length -> {
            run.extendTo(length, progress.part(0.25, 0.95));
            return run.estimates();
        });
        Optional<String> warning = stopping.warning(estimates);
        JsonObject diagnostics = new JsonObject()
                .put("converged", warning.isEmpty())
                .put("chains", count)
                .put("warmUp", warmUp)
                .put("iterations", run.sweeps())
                .put("jointAcceptance", run.acceptance());
        progress.report(0.95, "Computing the criteria");
        return summarise(
                        system,
                        run,
                        estimates.subList(0, run.names.size()),
                        diagnostics,
                        new ArrayList<>(warning.stream().toList()))
                .withPlots(Stopping.traces(run.names, run::values));
    }

    private static Inference summarise(
            LatentSystem system, Run run, List<Estimate> estimates, JsonObject diagnostics, List<String> warnings) {
        Model model = system.model;
        List<Run.Draw> draws = run.draws();
        List<double[]> thetas = draws.stream().map(Run.Draw::theta).toList();
        double[] theta = IntStream.range(0, model.hyperparameters().size())
                .mapToDouble(j -> StatUtils.percentile(
                        thetas.stream().mapToDouble(draw -> draw[j]).toArray(), 50))
                .toArray();
        int stored = (int) Math.max(500, Math.min(MOST_STORED, 6e6 / (system.priorMean.length + theta.length)));
        Draws posterior = Draws.of(
                Trace.spread(draws, stored).stream()
                        .map(draw -> new Posterior.Joint(draw.x(), model.familyTheta(draw.theta())))
                        .toList(),
                system.symbolic().pattern(),
                !model.observations().isGaussian());
        List<Density> densities = new ArrayList<>();
        double[] masses = Vectors.filled(thetas.size(), 1.0 / thetas.size());
        IntStream.range(0, theta.length)
                .filter(j -> model.hyperparameters().get(j).shown())
                .limit(12)
                .forEach(j -> {
                    double[] values =
                            thetas.stream().mapToDouble(draw -> draw[j]).toArray();
                    Density.of(model.hyperparameters().get(j), Estimate.unsorted("", values, masses), values, masses)
                            .ifPresent(densities::add);
                });
        Design design = model.settle(theta, thetas, masses);
        if (model.observations() instanceof EventJumps) {
            // Each jump is fitted to its own event, so no event can be predicted from the others.
            return new Inference(model, theta, estimates, Map.of(), posterior, diagnostics, warnings)
                    .withDesign(design)
                    .withDensities(densities);
        }
        double[] mean = new double[system.priorMean.length];
        draws.forEach(draw -> Vectors.addScaled(mean, 1.0 / draws.size(), draw.x()));
        DrawCriteria criteria = DrawCriteria.of(model, draws, model.eta(mean), theta, system.progress);
        if (criteria.unreliable() > 0) {
            warnings.add("The leave-one-out prediction of " + Words.count(criteria.unreliable(), "feature")
                    + " rests on few draws, so LPML, the log score"
                    + " and the leave-one-out RMSE are too favourable. Those of --method inla do not have this fault.");
        }
        return new Inference(model, theta, estimates, criteria.totals(), posterior, diagnostics, warnings)
                .withDensities(densities)
                .withDesign(design)
                .withPointwise(criteria.pointwise())
                .withErrors(criteria.errors());
    }
}
