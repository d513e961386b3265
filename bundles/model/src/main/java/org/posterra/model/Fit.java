package org.posterra.model;

import java.util.List;
import java.util.Optional;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.model.coding.Regressors;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Outcome;
import org.posterra.model.latent.Posterior;
import org.posterra.model.predictive.NotNegative;

/**
 * A fitted model: all that prediction, reports and comparisons need, whichever estimator made it.
 *
 * @param overview the content of {@code summary.json}
 * @param outcome how a new observation is distributed, if the family says
 * @param presence for a {@linkplain TwoPart family in two parts}, the fit of whether a value is above zero. The design, the posterior and the outcome
 *     are then those of its size if so
 */
public record Fit(
        Summary overview,
        Sample sample,
        Design design,
        Posterior posterior,
        List<Density> densities,
        Optional<Pointwise> pointwise,
        Optional<LeftOut> leftOut,
        Optional<Baseline> baseline,
        List<Plot> plots,
        Optional<Outcome> outcome,
        Optional<Fit> presence) {
    /** The name of the intercept among the parameters. */
    public static final String INTERCEPT = Regressors.INTERCEPT;

    /** From a summary as JSON, and with no outcome. */
    public Fit(
            JsonObject summary,
            Sample sample,
            Design design,
            Posterior posterior,
            List<Density> densities,
            Optional<Pointwise> pointwise,
            Optional<LeftOut> leftOut,
            Optional<Baseline> baseline,
            List<Plot> plots) {
        this(
                Summary.fromJson(summary),
                sample,
                design,
                posterior,
                densities,
                pointwise,
                leftOut,
                baseline,
                plots,
                Optional.empty(),
                Optional.empty());
    }

    /** Components may be added, so only Posterra makes one. */
    @Internal
    public Fit {
        densities = List.copyOf(densities);
        plots = List.copyOf(plots);
    }

    /** A fit in one part. */
    @Internal
    public Fit(
            Summary overview,
            Sample sample,
            Design design,
            Posterior posterior,
            List<Density> densities,
            Optional<Pointwise> pointwise,
            Optional<LeftOut> leftOut,
            Optional<Baseline> baseline,
            List<Plot> plots,
            Optional<Outcome> outcome) {
        this(
                overview,
                sample,
                design,
                posterior,
                densities,
                pointwise,
                leftOut,
                baseline,
                plots,
                outcome,
                Optional.empty());
    }

    /** The {@link #overview} as JSON. */
    public JsonObject summary() {
        return overview.toJson();
    }

    /** The same fit with a completed summary. */
    @Internal
    public Fit with(Summary summary) {
        return new Fit(
                summary, sample, design, posterior, densities, pointwise, leftOut, baseline, plots, outcome, presence);
    }

    @Internal
    public static Optional<Outcome> outcome(Family family, Summary summary, Design design, Posterior posterior) {
        return family.outcome(
                        design.link(), function -> posterior.beside(function).mean())
                .map(own -> summary.notNegative() ? new NotNegative(own) : own);
    }

    /** The mean response as a function of eta. */
    public MeanCurve curve() {
        return outcome.map(Outcome::curve).orElseGet(() -> MeanCurve.of(design.link()));
    }

    /** The fixed effects: the first of the parameters. */
    public List<Estimate> coefficients() {
        return parameters().subList(0, design.start(1));
    }

    public List<Estimate> parameters() {
        return overview.parameters();
    }

    public Optional<Estimate> parameter(String name) {
        return overview.parameter(name);
    }

    /** False if its numbers are point estimates and standard errors. */
    public boolean isBayesian() {
        return overview.bayesian();
    }

    /** The same fit with its predictor {@linkplain Design#relative relative} to a typical row. */
    public Fit relative() {
        return new Fit(
                overview,
                sample,
                design.relative(),
                posterior,
                densities,
                pointwise,
                leftOut,
                baseline,
                plots,
                outcome,
                presence);
    }

    /** The same fit with a {@linkplain Posterior#rough rough} posterior. */
    public Fit rough() {
        return new Fit(
                overview,
                sample,
                design,
                posterior.rough(),
                densities,
                pointwise,
                leftOut,
                baseline,
                plots,
                outcome,
                presence.map(Fit::rough));
    }

    public List<String> warnings() {
        return overview.warnings();
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                // Without its timing, the same fit is always the same text.
                .put("summary", summary().without("seconds"))
                .put("sample", sample.toJson())
                .put("design", design.toJson())
                .put("densities", densities.stream().map(Density::toJson).toList())
                .put("plots", plots.stream().map(Plot::toJson).toList())
                .put("posterior", posterior.toJson());
        leftOut.ifPresent(present -> json.put("leftOut", present.toJson()));
        baseline.ifPresent(present -> json.put("baseline", present.toJson()));
        pointwise.ifPresent(present -> json.put("pointwise", present.toJson()));
        presence.ifPresent(part -> json.put("presence", part.toJson()));
        return json;
    }

    public static Fit fromJson(JsonObject json, Catalogue catalogue) {
        Design design = Design.fromJson(json.object("design"), catalogue);
        Posterior posterior = Posterior.fromJson(json.object("posterior"), design.bases());
        Summary summary = Summary.fromJson(json.object("summary"));
        Family family = catalogue.family(summary.family());
        Fit fit = new Fit(
                summary,
                Sample.fromJson(json.object("sample")),
                design.given(posterior),
                posterior,
                json.objects("densities").stream().map(Density::fromJson).toList(),
                json.find("pointwise").map(Pointwise::fromJson),
                json.find("leftOut").map(LeftOut::fromJson),
                json.find("baseline").map(family::readBaseline),
                json.objects("plots").stream().map(Plot::fromJson).toList(),
                outcome(family, summary, design, posterior),
                json.find("presence").map(part -> fromJson(part, catalogue)));
        if (fit.design.size() != fit.posterior.mean().length || fit.parameters().size() < fit.design.start(1)) {
            throw new InputException("the terms do not match the posterior");
        }
        return fit;
    }
}
