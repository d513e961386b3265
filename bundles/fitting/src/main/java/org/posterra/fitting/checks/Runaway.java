package org.posterra.fitting.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Estimate;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.family.Link;
import org.posterra.model.family.Response;
import org.posterra.numeric.Vectors;

/** Keeps numbers that are infinite, undefined or absurd from leaving a fit in silence. */
public final class Runaway {
    /** Through a log link, an effect of this standard deviation has a mean beyond what a raster can hold. */
    private static final double LARGEST_LOG_SIGMA = 12;

    private Runaway() {}

    /** Refuses a fit from which no honest map could be made. */
    public static void refuse(Inference inference) {
        Model model = inference.model();
        boolean finite =
                Double.isFinite(Vectors.largest(inference.posterior().mean()) + Vectors.largest(inference.theta()));
        Optional<Estimate> huge = inference.parameters().stream()
                .filter(estimate -> estimate.name().endsWith(".sigma") && estimate.q50() > LARGEST_LOG_SIGMA)
                .filter(estimate -> model.design().link() == Link.LOG
                        && model.observations().baseline().isEmpty())
                .filter(estimate -> model.terms().stream()
                        .anyMatch(term -> term.basis().attributes().isEmpty()
                                && estimate.name().startsWith(term.basis().label() + ".")))
                .findFirst();
        // A field far finer than its mesh, or far broader than the data, can have a huge sigma and modest effects.
        boolean modest = Vectors.largest(inference.posterior().mean()) < LARGEST_LOG_SIGMA;
        if (finite && (huge.isEmpty() || modest)) {
            return;
        }
        Response response = model.response();
        String cause = model.observations().hyperparameters().isEmpty()
                ? "The likely cause is that " + Words.quote(response.name()) + " varies far more than the "
                        + model.family().name() + " family allows. Leave --family out."
                : "The likely cause is an extreme value or a no-data code in " + Words.quote(response.name())
                        + ", which runs from " + Words.number(response.least()) + " to "
                        + Words.number(response.greatest())
                        + ", or in a covariate or the offset. Correct it, or name another --family.";
        throw new InputException("The fit ran away: "
                + huge.map(estimate ->
                                estimate.name() + " reached " + Words.number(estimate.q50()) + " on the log scale")
                        .orElse("its estimates are not finite")
                + ". " + cause);
    }

    /** A warning that names each summary which has no finite value. */
    public static List<String> undefined(Inference inference) {
        List<String> names = Stream.concat(
                        inference.parameters().stream()
                                .filter(estimate -> !Double.isFinite(
                                        estimate.mean() + estimate.sd() + estimate.q025() + estimate.q975()))
                                .map(Estimate::name),
                        inference.criteria().entrySet().stream()
                                .filter(entry -> !Double.isFinite(entry.getValue()))
                                .map(Map.Entry::getKey))
                .toList();
        return names.isEmpty()
                ? List.of()
                : List.of("These have a value or a limit that is not finite, which the summary leaves empty: "
                        + Words.list(names) + ". The data do not determine them.");
    }
}
