package org.posterra.model;

import java.util.List;
import org.posterra.core.json.JsonObject;

/**
 * How a family was chosen among several.
 *
 * @param reason a sentence
 * @param rows how many rows the families were tried on
 * @param step the width of the interval about each value whose probability was scored
 * @param failed those that could not be fitted
 */
public record FamilyChoice(String reason, int rows, double step, List<Candidate> candidates, List<String> failed) {
    /**
     * A family that was tried.
     *
     * @param logScore minus the mean log probability of a value left out, so lower is better
     * @param standardError of the difference from the winner's
     * @param hidesPattern whether it scores well by discounting extreme values that lie together
     */
    public record Candidate(String family, double logScore, double standardError, boolean hidesPattern) {}

    JsonObject toJson() {
        return new JsonObject()
                .put("reason", reason)
                .put("rows", rows)
                .put("step", step)
                .put(
                        "candidates",
                        candidates.stream()
                                .map(one -> new JsonObject()
                                        .put("family", one.family)
                                        .put("logScore", one.logScore)
                                        .put("standardError", one.standardError)
                                        .put("hidesPattern", one.hidesPattern))
                                .toList())
                .put("failed", failed);
    }

    static FamilyChoice fromJson(JsonObject json) {
        return new FamilyChoice(
                json.text("reason"),
                json.integer("rows"),
                json.number("step"),
                json.objects("candidates").stream()
                        .map(one -> new Candidate(
                                one.text("family"),
                                one.number("logScore"),
                                one.number("standardError"),
                                one.flag("hidesPattern")))
                        .toList(),
                json.texts("failed"));
    }
}
