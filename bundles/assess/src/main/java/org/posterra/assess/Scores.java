package org.posterra.assess;

import org.posterra.core.json.JsonObject;

/** How well values that were left out were predicted. Coverage is of central predictive intervals; a count on an interval's edge counts in part. */
public record Scores(
        double rmse, double logScore, double logScoreSe, double coverage50, double coverage80, double coverage95) {
    JsonObject toJson() {
        return new JsonObject()
                .put("rmse", rmse)
                .put("logScore", logScore)
                .put("logScoreSe", logScoreSe)
                .put("coverage50", coverage50)
                .put("coverage80", coverage80)
                .put("coverage95", coverage95);
    }
}
