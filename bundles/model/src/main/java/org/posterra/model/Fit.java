package org.posterra.model;

import java.util.List;
import java.util.Optional;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.NotNegative;
import org.posterra.model.family.Outcome;
import org.posterra.model.latent.Posterior;

/**
 * A fitted model: all that prediction, reports and comparisons need, whichever estimator made it.
 *
 * @param summary the content of {@code summary.json}; not to be changed once the fit is in use
 * @param outcome how a new observation is distributed, if the family says
 */
public record Fit(
        JsonObject summary,
        Sample sample,
        Design design,
        Posterior posterior,
        List<Density> densities,
        Optional<Pointwise> pointwise,
        Optional<LeftOut> leftOut,
        Optional<Baseline> baseline,
        List<Plot> plots,
        Optional<Outcome> outcome) {
    /** The name of the intercept among the parameters. */
    public static final String INTERCEPT = "(Intercept)";

    /** With no outcome. */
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
        this(summary, sample, design, posterior, densities, pointwise, leftOut, baseline, plots, Optional.empty());
    }

    static Optional<Outcome> outcome(Family family, JsonObject summary, Design design, Posterior posterior) {
        return family.outcome(
                        design.link(), function -> posterior.beside(function).mean())
                .map(own -> summary.has(NotNegative.FLAG) ? new NotNegative(own) : own);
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
        return summary.objects("parameters").stream().map(Estimate::fromJson).toList();
    }

    public Optional<Estimate> parameter(String name) {
        return parameters().stream()
                .filter(estimate -> estimate.name().equals(name))
                .findFirst();
    }

    /** False if its numbers are point estimates and standard errors. */
    public boolean isBayesian() {
        return summary.flag("bayesian");
    }

    /** The same fit with its predictor {@linkplain Design#relative relative} to a typical row. */
    public Fit relative() {
        return new Fit(
                summary, sample, design.relative(), posterior, densities, pointwise, leftOut, baseline, plots, outcome);
    }

    /** The same fit with a {@linkplain Posterior#rough rough} posterior. */
    public Fit rough() {
        return new Fit(
                summary, sample, design, posterior.rough(), densities, pointwise, leftOut, baseline, plots, outcome);
    }

    public List<String> warnings() {
        return summary.texts("warnings");
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                // Without its timing, the same fit is always the same text.
                .put("summary", summary.without("seconds"))
                .put("sample", sample.toJson())
                .put("design", design.toJson())
                .put("densities", densities.stream().map(Density::toJson).toList())
                .put("plots", plots.stream().map(Plot::toJson).toList())
                .put("posterior", posterior.toJson());
        leftOut.ifPresent(present -> json.put("leftOut", present.toJson()));
        baseline.ifPresent(present -> json.put("baseline", present.toJson()));
        pointwise.ifPresent(present -> json.put("pointwise", present.toJson()));
        return json;
    }

    public static Fit fromJson(JsonObject json, Catalogue catalogue) {
        Design design = Design.fromJson(json.object("design"), catalogue);
        Posterior posterior = Posterior.fromJson(json.object("posterior"), design.bases());
        Family family = catalogue.family(json.object("summary").text("family"));
        Fit fit = new Fit(
                json.object("summary"),
                Sample.fromJson(json.object("sample")),
                design.given(posterior),
                posterior,
                json.objects("densities").stream().map(Density::fromJson).toList(),
                json.find("pointwise").map(Pointwise::fromJson),
                json.find("leftOut").map(LeftOut::fromJson),
                json.find("baseline").map(family::readBaseline),
                json.objects("plots").stream().map(Plot::fromJson).toList(),
                outcome(family, json.object("summary"), design, posterior));
        if (fit.design.size() != fit.posterior.mean().length || fit.parameters().size() < fit.design.start(1)) {
            throw new InputException("the terms do not match the posterior");
        }
        return fit;
    }
}
