package org.posterra.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.posterra.core.json.JsonObject;
import org.posterra.model.latent.Posterior;

/**
 * What an estimator returns.
 *
 * @param model the model that was fitted in the end, after any {@linkplain Model#adapt adaptation}
 * @param theta a central value of the hyperparameters, on their internal scale
 * @param parameters the coefficients in their order, then the others
 * @param criteria by their names in {@code summary.json}
 * @param diagnostics how the estimator fared, for the summary
 */
public record Inference(
        Model model,
        double[] theta,
        List<Estimate> parameters,
        Map<String, Double> criteria,
        Posterior posterior,
        JsonObject diagnostics,
        List<String> warnings,
        Extras extras) {
    /**
     * What only some estimators give.
     *
     * @param errors each response per trial, less its prediction from the other observations
     * @param design if the posterior is not of the model's own nodes
     */
    public record Extras(
            List<Density> densities,
            Optional<Pointwise> pointwise,
            Optional<double[]> errors,
            List<Plot> plots,
            Optional<Design> design) {}

    public Inference(
            Model model,
            double[] theta,
            List<Estimate> parameters,
            Map<String, Double> criteria,
            Posterior posterior,
            JsonObject diagnostics,
            List<String> warnings) {
        this(
                model,
                theta,
                parameters,
                criteria,
                posterior,
                diagnostics,
                warnings,
                new Extras(List.of(), Optional.empty(), Optional.empty(), List.of(), Optional.empty()));
    }

    /** The criteria of a maximised log likelihood of so many parameters and observations. */
    public static Map<String, Double> likelihoodCriteria(double logLikelihood, int parameters, double observations) {
        Map<String, Double> criteria = new LinkedHashMap<>();
        criteria.put("logLikelihood", logLikelihood);
        criteria.put("aic", 2 * (parameters - logLikelihood));
        criteria.put("bic", parameters * Math.log(observations) - 2 * logLikelihood);
        return criteria;
    }

    private Inference with(Extras other) {
        return new Inference(model, theta, parameters, criteria, posterior, diagnostics, warnings, other);
    }

    public Inference withDensities(List<Density> densities) {
        return with(new Extras(densities, extras.pointwise, extras.errors, extras.plots, extras.design));
    }

    public Inference withPointwise(Pointwise pointwise) {
        return with(new Extras(extras.densities, Optional.of(pointwise), extras.errors, extras.plots, extras.design));
    }

    public Inference withErrors(double[] errors) {
        return with(new Extras(extras.densities, extras.pointwise, Optional.of(errors), extras.plots, extras.design));
    }

    public Inference withPlots(List<Plot> plots) {
        return with(new Extras(extras.densities, extras.pointwise, extras.errors, plots, extras.design));
    }

    public Inference withDesign(Design design) {
        return with(new Extras(extras.densities, extras.pointwise, extras.errors, extras.plots, Optional.of(design)));
    }
}
