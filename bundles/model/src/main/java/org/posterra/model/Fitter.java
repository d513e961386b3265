package org.posterra.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;

/** Builds a model, picks its estimator, and gathers the result into a {@link Fit} with its summary. */
public final class Fitter {
    private final Catalogue catalogue;
    private final Optional<String> method;
    private final Map<String, String> options;

    /** The options are passed to {@link Estimator#estimate}. */
    public Fitter(Catalogue catalogue, Optional<String> method, Map<String, String> options) {
        this.catalogue = catalogue;
        this.method = method;
        this.options = Map.copyOf(options);
    }

    /** Before any long work, {@code check} may refuse a design from which the caller could not go on. */
    public Fit fit(ModelRequest request, Table table, Consumer<Design> check, Progress progress) {
        long started = System.nanoTime();
        Optional<Estimator> named = method.map(catalogue::estimator);
        progress.report(0, "Building the model");
        ModelBuilder.Built built = ModelBuilder.build(request, table, catalogue, progress);
        Estimator estimator = named.orElseGet(() -> catalogue.estimatorFor(built.model()));
        estimator.refusal(built.model()).ifPresent(reason -> {
            throw new InputException("The method " + estimator.name() + " cannot fit this model: " + reason);
        });
        check.accept(built.model().design());
        Inference inference = estimator.estimate(built.model(), options, progress.part(0.03, 1));
        Model model = inference.model();

        JsonObject criteria = new JsonObject();
        inference.criteria().forEach(criteria::put);
        JsonObject summary = new JsonObject()
                .put("formula", request.formula().text())
                .put("response", model.response().name())
                .put("family", built.family().name())
                .put("link", model.design().link().label())
                .put("method", estimator.name());
        request.trials().ifPresent(trials -> summary.put("trials", trials));
        summary.put(
                        "warnings",
                        Stream.of(inference.warnings(), built.warnings(), Cautions.afterFitting(inference))
                                .flatMap(List::stream)
                                .distinct()
                                .toList())
                .put(
                        "parameters",
                        inference.parameters().stream().map(Estimate::toJson).toList())
                .put("criteria", criteria)
                .put("observations", built.describe(table))
                .put("overallEta", model.observations().centre())
                .put("priors", priors(model));
        model.observations().describe(model.familyTheta(inference.theta()), summary);
        model.terms().forEach(term -> term.describe(summary));
        summary.put("diagnostics", inference.diagnostics());
        summary.put("seconds", secondsSince(started));
        return new Fit(
                summary,
                Sample.of(built.rows(), model),
                model.design(),
                inference.posterior(),
                inference.densities(),
                inference.pointwise());
    }

    /** To the millisecond, from a reading of {@link System#nanoTime}. */
    public static double secondsSince(long started) {
        return Math.rint((System.nanoTime() - started) / 1e6) / 1e3;
    }

    private static List<JsonObject> priors(Model model) {
        return Stream.concat(
                        model.fixed().settings().stream(),
                        model.hyperparameters().stream().map(Hyperparameter::prior))
                .map(Priors.Setting::toJson)
                .toList();
    }
}
