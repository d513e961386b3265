package org.posterra.fitting;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.fitting.checks.Cautions;
import org.posterra.fitting.checks.CoxSnell;
import org.posterra.fitting.checks.Runaway;
import org.posterra.fitting.laplace.FinerRule;
import org.posterra.fitting.laplace.Relinearisation;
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
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Link;
import org.posterra.model.family.OfEvents;
import org.posterra.model.family.Response;
import org.posterra.model.family.TwoPart;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;

/** Builds a model, picks its estimator, and gathers the result into a {@link Fit} with its summary. */
public final class Fitter {
    private static final double PILOT_SHARE = 0.03;
    private static final int MOST_REFITS = 2;

    private final Catalogue catalogue;
    private final Methods methods;

    /** With no method named, the best one that accepts each model is used. */
    public Fitter(Catalogue catalogue, Optional<String> method) {
        this.catalogue = catalogue;
        this.methods = new Methods(catalogue, method.map(catalogue::estimator));
    }

    /** A model that is ready to be fitted, and how it was arrived at. */
    private record Plan(
            ModelBuilder builder,
            Table table,
            Pilot pilot,
            Pilot.Decision decision,
            ModelBuilder.Built built,
            long started) {
        ModelRequest request() {
            return builder.request();
        }
    }

    private Plan plan(ModelRequest request, Table table, Progress progress) {
        long started = System.nanoTime();
        return plan(new ModelBuilder(request, table, catalogue), table, started, progress);
    }

    private Plan plan(ModelBuilder builder, Table table, long started, Progress progress) {
        progress.report(0, "Building the model");
        Pilot pilot = new Pilot(builder, methods::canFit, progress.part(0, PILOT_SHARE));
        Pilot.Decision decision = pilot.decide();
        return new Plan(
                builder, table, pilot, decision, builder.build(decision.family(), decision.guess(), progress), started);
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
        if (!(plan.decision.family() instanceof TwoPart family)) {
            return estimate(plan, estimator, progress.part(PILOT_SHARE, 1));
        }
        Response response = plan.builder.response();
        if (response.least() > 0) {
            throw new InputException("The " + family.name() + " family has a part for zeros, and "
                    + Words.quote(response.name()) + " has none. Name another --family.");
        }
        Plan presence =
                plan(plan.builder.presence(family), table, plan.started, progress.part(PILOT_SHARE, 2 * PILOT_SHARE));
        Estimator ofPresence = methods.choose(presence.built.model(), presence.request());
        return new TwoFits(
                        estimate(plan, estimator, progress.part(2 * PILOT_SHARE, 0.5)),
                        estimate(presence, ofPresence, progress.part(0.5, 1)),
                        response)
                .joined();
    }

    private static Fit estimate(Plan plan, Estimator estimator, Progress progress) {
        ModelRequest request = plan.request();
        Table table = plan.table;
        double share = table.support().isPresent() ? 0.5 : 0;
        Relinearisation linear = Relinearisation.of(
                FinerRule.applyTo(plan.built.model(), progress.part(0, share / 2)), progress.part(share / 2, share));
        Options options = new Options(request.options());
        Inference found = estimator.estimate(linear.model(), options, progress.part(share, 1));
        for (int round = 0; round < MOST_REFITS && estimator.isBayesian(); round++) {
            Optional<Model> better = Relinearisation.after(found, progress);
            if (better.isEmpty()) {
                break;
            }
            found = estimator.estimate(better.get(), options, progress.part(1, 1));
        }
        Inference inference = withoutMeaningless(found, linear.warnings());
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

    /** Cells of events are no observations, so they have no criteria of their own; and a censored value has no error. */
    private static Inference withoutMeaningless(Inference inference, List<String> more) {
        Model model = inference.model();
        boolean events = model.family() instanceof OfEvents;
        boolean censored = IntStream.range(0, model.response().size()).anyMatch(model.observations()::isCensored);
        Map<String, Double> criteria = new LinkedHashMap<>(inference.criteria());
        criteria.keySet()
                .removeIf(name -> events
                        && !List.of("logMarginalLikelihood", "logLikelihood", "aic")
                                .contains(name));
        Inference.Extras extras = inference.extras();
        return new Inference(
                model,
                inference.theta(),
                inference.parameters(),
                criteria,
                inference.posterior(),
                more.isEmpty()
                        ? inference.diagnostics()
                        : inference.diagnostics().put("converged", false),
                Stream.concat(
                                more.stream(),
                                inference.warnings().stream()
                                        .filter(warning -> !(events && warning.contains("leave-one-out"))))
                        .toList(),
                new Inference.Extras(
                        extras.densities(),
                        extras.pointwise().filter(any -> !events),
                        extras.errors().filter(any -> !events && !censored),
                        extras.plots(),
                        extras.design()));
    }

    private static Summary summarise(Plan plan, Estimator estimator, Inference inference, Optional<LeftOut> leftOut) {
        Model model = inference.model();
        Map<String, Double> criteria = new LinkedHashMap<>(inference.criteria());
        leftOut.ifPresent(present -> criteria.put("looRmse", present.rmse()));
        JsonObject details = new JsonObject();
        model.observations().describe(model.familyTheta(inference.theta()), details);
        model.terms().forEach(term -> term.describe(details));
        plan.table
                .support()
                .map(Support::unit)
                .filter(unit -> !unit.isEmpty())
                .ifPresent(unit -> details.put(Support.KEY, unit));
        return new Summary(
                plan.request().formula().text(),
                model.response().name(),
                model.family().name(),
                model.design().link().label(),
                estimator.name(),
                estimator.isBayesian(),
                plan.request().family().isEmpty()
                        && model.design().link() == Link.IDENTITY
                        && model.response().least() >= 0,
                plan.decision.choice(),
                plan.request()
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
        Optional<String> better = plan.request()
                .family()
                .filter(name -> Cautions.doubtsFamily(inference)
                        && inference.model().aggregation().isEmpty())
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
