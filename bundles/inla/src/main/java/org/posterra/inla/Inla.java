package org.posterra.inla;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.laplace.HyperSearch;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Estimate;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.latent.GaussianMixture;
import org.posterra.model.latent.Strata;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;
import org.posterra.numeric.Vectors;

/**
 * The method {@code inla}: find the mode of the hyperparameters on ever better meshes, lay a design around it, and mix
 * the corrected Gaussian posteriors of the latent vector at the design's points. It draws no random numbers. The option
 * {@code integration} is auto, grid, ccd or axes, and {@code strategy} names a {@link Strategy}.
 */
@Component(service = Estimator.class)
public final class Inla implements Estimator, Configurable {
    private static final int MOST_HYPERPARAMETERS = 12;

    @Override
    public String name() {
        return "inla";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.word("integration", "how to integrate over the hyperparameters.", "auto", "grid", "ccd", "axes")
                        .byDefault("auto"),
                Setting.word(
                                "strategy",
                                "how the marginals are found: by its own correction, with none, or by the simplified or full Laplace approximation.",
                                "auto",
                                "gaussian",
                                "simplified",
                                "laplace")
                        .byDefault("auto"));
    }

    @Override
    public int rank() {
        return 100;
    }

    @Override
    public Optional<String> refusal(Model model) {
        if (model.observations().sampler().isPresent()) {
            return Optional.of("the family's baseline has too many parameters to integrate over.");
        }
        int count = model.hyperparameters().size();
        return count > MOST_HYPERPARAMETERS
                ? Optional.of("it has " + count + " hyperparameters, and the limit is " + MOST_HYPERPARAMETERS
                        + ". Remove a term.")
                : Optional.empty();
    }

    @Override
    public Inference estimate(Model model, Options options, Progress progress) {
        String design = options.word("integration").orElse("auto");
        Strategy strategy = Strategy.parse(options.word("strategy").orElse("auto"));
        Integration.check(design, model.hyperparameters().size());
        HyperSearch search = HyperSearch.run(
                model, IntStream.range(0, model.hyperparameters().size()).toArray(), progress.part(0, 0.45));
        progress.report(0.45, "Integrating over the hyperparameters");
        Progress part = progress.part(0.45, 0.95);
        boolean axial = design.equals("auto")
                ? AxialIntegration.suits(search)
                : design.equals(AxialIntegration.NAME)
                        && !model.hyperparameters().isEmpty();
        Integration.Result integration = axial
                ? new AxialIntegration(search.system(), strategy, search.mode(), part).run()
                : new Integration(search.system(), strategy, search.mode(), part).run(design);
        progress.report(0.95, "Computing the criteria");
        JsonObject diagnostics = new JsonObject()
                .put("searches", search.searches())
                .put("iterations", search.iterations())
                .put("strategy", strategy.label());
        return summarise(search.system(), integration, search.mode().converged(), diagnostics);
    }

    private static Inference summarise(
            LatentSystem system, Integration.Result integration, boolean converged, JsonObject diagnostics) {
        Model model = system.model;
        List<Conditional> points =
                integration.nodes().stream().map(Integration.Node::conditional).toList();
        double[] weights = Vectors.normaliseLogs(integration.logMasses());
        List<GaussianMixture.Part> parts = IntStream.range(0, weights.length)
                .mapToObj(k -> new GaussianMixture.Part(
                        weights[k],
                        points.get(k).mean(),
                        points.get(k).shape(),
                        model.familyTheta(points.get(k).theta())))
                .toList();
        GaussianMixture posterior = GaussianMixture.of(
                        system.prior,
                        system.dataPattern,
                        parts,
                        points.stream().map(Conditional::covariance).toList())
                .with(Strata.of(
                        IntStream.range(0, weights.length)
                                .mapToObj(k -> new Strata.Stratum(
                                        weights[k],
                                        points.get(k).mean(),
                                        points.get(k).lean().variance(),
                                        points.get(k).lean().vector()))
                                .toList(),
                        model.matrix()));

        HyperMarginals hyper = HyperMarginals.of(model, integration.axes(), integration.density());
        List<Estimate> parameters =
                new ArrayList<>(CoefficientMarginals.mix(model.fixed().names(), points, weights));
        parameters.addAll(hyper.estimates());
        boolean centreOnly = integration.design().equals(AxialIntegration.NAME);
        Criteria criteria = Criteria.of(
                model,
                points.stream()
                        .limit(centreOnly ? 1 : weights.length)
                        .map(Conditional::shares)
                        .toList(),
                centreOnly ? new double[] {1} : weights,
                model.eta(posterior.mean()),
                hyper.median(),
                system.progress);
        Map<String, Double> totals = new LinkedHashMap<>(criteria.totals());
        totals.put("logMarginalLikelihood", Vectors.logSumExp(integration.logMasses()));

        List<String> warnings = warnings(integration, points, converged);
        diagnostics
                .put("converged", warnings.isEmpty())
                .put("integration", integration.design())
                .put("integrationPoints", points.size())
                .put("correctionSweeps", points.get(0).sweeps());
        return new Inference(model, hyper.median(), parameters, totals, posterior, diagnostics, warnings)
                .withDesign(model.settle(
                        hyper.median(), points.stream().map(Conditional::theta).toList(), weights))
                .withDensities(hyper.densities())
                .withPointwise(criteria.pointwise())
                .withErrors(criteria.errors());
    }

    private static List<String> warnings(Integration.Result integration, List<Conditional> points, boolean converged) {
        List<String> warnings = new ArrayList<>();
        if (!converged || !integration.centred()) {
            warnings.add("The search for the hyperparameters did not converge, so the estimates and the map may be"
                    + " wrong. Simplify the model, or set more informative priors.");
        }
        if (integration.failures() > 0) {
            warnings.add(
                    integration.failures() + " of " + (integration.failures() + points.size()) + " integration points"
                            + " could not be evaluated and were left out, so intervals may be too narrow.");
        }
        long uncorrected = points.stream().filter(point -> !point.converged()).count();
        if (uncorrected > 0) {
            warnings.add("The correction for skewness did not converge at " + uncorrected + " of " + points.size()
                    + " integration points, so means and intervals are rough. This happens when data are all zero or"
                    + " all one over a region or a category; more informative priors help.");
        }
        int unreliable = points.stream()
                .mapToInt(point -> point.shares().failures())
                .max()
                .orElse(0);
        if (unreliable > 0) {
            warnings.add("The leave-one-out prediction of " + Words.count(unreliable, "feature") + " could not be"
                    + " computed reliably, so LPML and the log score are rough.");
        }
        return warnings;
    }
}
