package org.posterra.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Link;
import org.posterra.model.family.NotNegative;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;

/** Builds a model, picks its estimator, and gathers the result into a {@link Fit} with its summary. */
public final class Fitter {
    private final Catalogue catalogue;
    private final Optional<String> method;

    /** With no method named, the best one that accepts each model is used. */
    public Fitter(Catalogue catalogue, Optional<String> method) {
        this.catalogue = catalogue;
        this.method = method;
    }

    /** Before any long work, {@code check} may refuse a design from which the caller could not go on. */
    public Fit fit(ModelRequest request, Table table, Consumer<Design> check, Progress progress) {
        long started = System.nanoTime();
        Optional<Estimator> named = method.map(catalogue::estimator);
        progress.report(0, "Building the model");
        ModelBuilder builder = new ModelBuilder(request, table, catalogue);
        Pilot pilot = pilot(builder, progress.part(0, 0.03));
        Pilot.Decision decision = pilot.decide();
        ModelBuilder.Built built = builder.build(decision.family(), decision.guess(), progress);
        Estimator estimator = named.orElseGet(() -> catalogue.estimatorFor(built.model()));
        refuseMismatch(estimator, built, request);
        check.accept(built.model().design());
        Inference inference = estimator.estimate(built.model(), new Options(request.options()), progress.part(0.03, 1));
        Model model = inference.model();
        Runaway.refuse(inference);
        Optional<String> better = request.family()
                .filter(name -> Cautions.doubtsFamily(inference))
                .flatMap(name -> pilot.challenge(decision.family()));

        JsonObject criteria = new JsonObject();
        inference.criteria().forEach(criteria::put);
        Inference.Extras extras = inference.extras();
        Optional<Baseline> baseline = model.observations().baseline();
        Optional<LeftOut> leftOut = extras.errors()
                .filter(errors -> baseline.isEmpty())
                .map(errors ->
                        LeftOut.of(Responses.columns(request.formula(), table).get(0), built.rows(), errors));
        leftOut.ifPresent(present -> criteria.put("looRmse", present.rmse()));
        JsonObject summary = new JsonObject()
                .put("formula", request.formula().text())
                .put("response", model.response().name())
                .put("family", built.family().name())
                .put("link", model.design().link().label())
                .put("method", estimator.name())
                .put("bayesian", estimator.isBayesian());
        if (request.family().isEmpty()
                && model.design().link() == Link.IDENTITY
                && model.response().least() >= 0) {
            summary.put(NotNegative.FLAG, true);
        }
        decision.choice().ifPresent(choice -> summary.put("familyChoice", choice));
        request.trials()
                .ifPresent(trials -> summary.put("trials", trials)
                        .put(
                                "typicalTrials",
                                Math.rint(StatUtils.percentile(model.response().trials(), 50))));
        summary.put(
                        "warnings",
                        Stream.of(
                                        inference.warnings(),
                                        better.stream().toList(),
                                        Runaway.undefined(inference),
                                        built.warnings(),
                                        Cautions.afterFitting(inference, estimator.isBayesian()))
                                .flatMap(List::stream)
                                .distinct()
                                .toList())
                .put(
                        "parameters",
                        inference.parameters().stream().map(Estimate::toJson).toList())
                .put("criteria", criteria)
                .put("observations", built.describe(table))
                .put("overallEta", model.observations().centre())
                .put("priors", estimator.isBayesian() ? priors(model) : List.of());
        model.observations().describe(model.familyTheta(inference.theta()), summary);
        model.terms().forEach(term -> term.describe(summary));
        summary.put("diagnostics", inference.diagnostics());
        List<Plot> plots = new ArrayList<>(extras.plots());
        baseline.ifPresent(present ->
                plots.add(CoxSnell.plot(model, present, inference.posterior(), ModelRequest.seed(request.options()))));
        Design design = extras.design().orElseGet(() -> model.settle(inference.theta()));
        summary.put("seconds", secondsSince(started));
        return new Fit(
                summary,
                Sample.of(built.rows(), request.formula(), model),
                design.given(inference.posterior()),
                inference.posterior(),
                extras.densities(),
                extras.pointwise(),
                leftOut,
                baseline,
                plots,
                Fit.outcome(model.family(), summary, design, inference.posterior()));
    }

    /** The model that {@link #fit} would start from, its family chosen in the same way. */
    public ModelBuilder.Built prepare(ModelRequest request, Table table, Progress progress) {
        ModelBuilder builder = new ModelBuilder(request, table, catalogue);
        Pilot.Decision decision = pilot(builder, progress).decide();
        return builder.build(decision.family(), decision.guess(), progress);
    }

    private Pilot pilot(ModelBuilder builder, Progress progress) {
        return new Pilot(
                builder,
                model -> Catalogue.refusal(
                                method.map(catalogue::estimator).orElseGet(() -> catalogue.estimatorFor(model)), model)
                        .isEmpty(),
                progress);
    }

    private void refuseMismatch(Estimator estimator, ModelBuilder.Built built, ModelRequest request) {
        Catalogue.refusal(estimator, built.model()).ifPresent(reason -> {
            List<String> able = catalogue.estimators().stream()
                    .filter(other -> Catalogue.refusal(other, built.model()).isEmpty())
                    .map(Estimator::name)
                    .toList();
            throw new InputException("The method " + estimator.name() + " cannot fit this model: " + reason
                    + (able.isEmpty() ? "" : " These can: " + Words.list(able) + "."));
        });
        for (String option : new TreeSet<>(request.options().keySet())) {
            if (!option.equals(ModelRequest.SEED)
                    && !estimator.options().contains(option)
                    && !built.family().options().contains(option)) {
                throw new InputException("--" + Words.hyphenate(option) + " has no meaning for the method "
                        + estimator.name() + " or the family " + built.family().name()
                        + ". Leave it out, or name another --method or --family.");
            }
        }
        if (!estimator.isBayesian() && !request.priors().isEmpty()) {
            throw new InputException("The method " + estimator.name()
                    + " uses no priors. Leave out --prior, or name a Bayesian --method.");
        }
    }

    /** To the millisecond, from a reading of {@link System#nanoTime}. */
    public static double secondsSince(long started) {
        return Math.rint((System.nanoTime() - started) / 1e6) / 1e3;
    }

    private static List<JsonObject> priors(Model model) {
        return Stream.concat(
                        model.terms().stream().flatMap(term -> term.priors().stream()),
                        model.observations().hyperparameters().stream().map(Hyperparameter::prior))
                .filter(setting -> !setting.name().isEmpty())
                .distinct()
                .map(Priors.Setting::toJson)
                .toList();
    }
}
