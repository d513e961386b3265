package org.posterra.fitting;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.fitting.checks.Cautions;
import org.posterra.fitting.checks.CoxSnell;
import org.posterra.fitting.checks.Runaway;
import org.posterra.fitting.pilot.Pilot;
import org.posterra.model.Catalogue;
import org.posterra.model.Design;
import org.posterra.model.Estimator;
import org.posterra.model.Fit;
import org.posterra.model.Inference;
import org.posterra.model.LeftOut;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.Options;
import org.posterra.model.Plot;
import org.posterra.model.Sample;
import org.posterra.model.Summary;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Table;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Link;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;

/** Builds a model, picks its estimator, and gathers the result into a {@link Fit} with its summary. */
public final class Fitter {
    private static final double PILOT_SHARE = 0.03;

    private final Catalogue catalogue;
    private final Methods methods;

    /** With no method named, the best one that accepts each model is used. */
    public Fitter(Catalogue catalogue, Optional<String> method) {
        this.catalogue = catalogue;
        this.methods = new Methods(catalogue, method.map(catalogue::estimator));
    }

    /** A model that is ready to be fitted, and how it was arrived at. */
    private record Plan(
            ModelRequest request,
            Table table,
            Pilot pilot,
            Pilot.Decision decision,
            ModelBuilder.Built built,
            long started) {}

    private Plan plan(ModelRequest request, Table table, Progress progress) {
        long started = System.nanoTime();
        progress.report(0, "Building the model");
        ModelBuilder builder = new ModelBuilder(request, table, catalogue);
        Pilot pilot = new Pilot(builder, methods::canFit, progress.part(0, PILOT_SHARE));
        Pilot.Decision decision = pilot.decide();
        return new Plan(
                request, table, pilot, decision, builder.build(decision.family(), decision.guess(), progress), started);
    }

    /** The model that {@link #fit} would start from, its family chosen in the same way. */
    public ModelBuilder.Built prepare(ModelRequest request, Table table, Progress progress) {
        return plan(request, table, progress).built();
    }

    /** Before any long work, {@code check} may refuse a design from which the caller could not go on. */
    public Fit fit(ModelRequest request, Table table, Consumer<Design> check, Progress progress) {
        Plan plan = plan(request, table, progress);
        Estimator estimator = methods.choose(plan.built.model(), request);
        check.accept(plan.built.model().design());
        Inference inference =
                estimator.estimate(plan.built.model(), new Options(request.options()), progress.part(PILOT_SHARE, 1));
        Runaway.refuse(inference);

        Model model = inference.model();
        Inference.Extras extras = inference.extras();
        Optional<Baseline> baseline = model.observations().baseline();
        Optional<LeftOut> leftOut = extras.errors()
                .filter(errors -> baseline.isEmpty())
                .map(errors ->
                        LeftOut.of(Responses.columns(request.formula(), table).get(0), plan.built.rows(), errors));
        List<Plot> plots = new ArrayList<>(extras.plots());
        baseline.ifPresent(present ->
                plots.add(CoxSnell.plot(model, present, inference.posterior(), ModelRequest.seed(request.options()))));
        Design design = extras.design().orElseGet(() -> model.settle(inference.theta()));
        Summary summary = summarise(plan, estimator, inference, leftOut);
        return new Fit(
                summary,
                Sample.of(plan.built.rows(), request.formula(), model),
                design.given(inference.posterior()),
                inference.posterior(),
                extras.densities(),
                extras.pointwise(),
                leftOut,
                baseline,
                plots,
                Fit.outcome(model.family(), summary, design, inference.posterior()));
    }

    private static Summary summarise(Plan plan, Estimator estimator, Inference inference, Optional<LeftOut> leftOut) {
        Model model = inference.model();
        Map<String, Double> criteria = new LinkedHashMap<>(inference.criteria());
        leftOut.ifPresent(present -> criteria.put("looRmse", present.rmse()));
        JsonObject details = new JsonObject();
        model.observations().describe(model.familyTheta(inference.theta()), details);
        model.terms().forEach(term -> term.describe(details));
        return new Summary(
                plan.request.formula().text(),
                model.response().name(),
                model.family().name(),
                model.design().link().label(),
                estimator.name(),
                estimator.isBayesian(),
                plan.request.family().isEmpty()
                        && model.design().link() == Link.IDENTITY
                        && model.response().least() >= 0,
                plan.decision.choice(),
                plan.request
                        .trials()
                        .map(name -> new Summary.Trials(
                                name,
                                OptionalDouble.of(Math.rint(
                                        StatUtils.percentile(model.response().trials(), 50))))),
                warnings(plan, estimator, inference),
                inference.parameters(),
                criteria,
                plan.built.counts(plan.table),
                model.observations().centre(),
                estimator.isBayesian() ? priors(model) : List.of(),
                details,
                inference.diagnostics(),
                secondsSince(plan.started));
    }

    private static List<String> warnings(Plan plan, Estimator estimator, Inference inference) {
        Optional<String> better = plan.request
                .family()
                .filter(name -> Cautions.doubtsFamily(inference))
                .flatMap(name -> plan.pilot.challenge(plan.decision.family()));
        return Stream.of(
                        inference.warnings(),
                        better.stream().toList(),
                        plan.pilot.advice(),
                        Runaway.undefined(inference),
                        plan.built.warnings(),
                        Cautions.afterFitting(inference, estimator.isBayesian()))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** To the millisecond, from a reading of {@link System#nanoTime}. */
    public static double secondsSince(long started) {
        return Math.rint((System.nanoTime() - started) / 1e6) / 1e3;
    }

    private static List<Priors.Setting> priors(Model model) {
        return Stream.concat(
                        model.terms().stream().flatMap(term -> term.priors().stream()),
                        model.observations().hyperparameters().stream().map(Hyperparameter::prior))
                .filter(setting -> !setting.name().isEmpty())
                .distinct()
                .toList();
    }
}
