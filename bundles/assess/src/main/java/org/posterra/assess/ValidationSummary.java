package org.posterra.assess;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.ModelRequest;
import org.posterra.model.Summary;

/**
 * What a cross-validation found.
 *
 * @param blockSize present if the folds are spatial blocks
 * @param scored how many of the observations could be predicted
 */
public record ValidationSummary(
        ModelRequest request,
        String response,
        String family,
        String scheme,
        OptionalDouble blockSize,
        Summary.Counts observations,
        int scored,
        Scores scores,
        List<Fold> folds) {
    /** One fold, numbered from 1. */
    public record Fold(int number, int features, Scores scores) {}

    public String verdict() {
        double coverage = scores.coverage95();
        double chance = 2 * Math.sqrt(0.95 * 0.05 / scored) + 0.01;
        String reading = coverage < 0.95 - chance
                ? "so the intervals are too narrow"
                : coverage > 0.95 + chance
                        ? "so the intervals are wider than they need be"
                        : "which is as it should be";
        return "Left out, a feature is typically missed by " + Words.number(scores.rmse())
                + (request.trials().isPresent() ? " per trial" : "") + " (RMSE). The 95% predictive intervals hold "
                + String.format(Locale.ROOT, "%.1f", 100 * coverage) + "% of the values, " + reading + ".";
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("formula", request.formula().text())
                .put("response", response)
                .put("family", family)
                .put("scheme", scheme);
        blockSize.ifPresent(side -> json.put("blockSize", side));
        return json.put("verdict", verdict())
                .put("criteria", scores.toJson())
                .put("observations", observations.toJson().put("scored", scored))
                .put(
                        "folds",
                        folds.stream()
                                .map(fold -> new JsonObject()
                                        .put("fold", fold.number)
                                        .put("features", fold.features)
                                        .put("criteria", fold.scores.toJson()))
                                .toList());
    }
}
