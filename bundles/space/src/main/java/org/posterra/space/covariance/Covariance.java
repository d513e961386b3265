package org.posterra.space.covariance;

import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Correlation;

/** A stationary covariance: variance times the correlation at distance / range. */
public record Covariance(Correlation correlation, double variance, double range) {
    public double at(double distance) {
        return variance * correlation.at(distance / range);
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("model", correlation.name())
                .put("shape", correlation.shape())
                .put("variance", variance)
                .put("range", range);
    }

    public static Covariance fromJson(JsonObject json) {
        return new Covariance(
                new Correlation(json.text("model"), json.number("shape")),
                json.number("variance"),
                json.number("range"));
    }
}
