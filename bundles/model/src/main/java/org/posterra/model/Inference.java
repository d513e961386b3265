package org.posterra.model;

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
 * @param parameters the coefficients in their order, then the hyperparameters
 * @param criteria by their names in {@code summary.json}
 * @param diagnostics how the estimator fared, for the summary
 */
public record Inference(
        Model model,
        double[] theta,
        List<Estimate> parameters,
        List<Density> densities,
        Map<String, Double> criteria,
        Optional<Pointwise> pointwise,
        Posterior posterior,
        JsonObject diagnostics,
        List<String> warnings) {}
