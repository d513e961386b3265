package org.posterra.model;

import org.posterra.core.json.JsonObject;

/**
 * A hyperparameter's prior and posterior, for drawing.
 *
 * @param logarithmic whether the internal scale is the logarithm
 * @param values natural values, equally spaced on the internal scale
 * @param prior the density of the internal value at each
 */
public record Density(String name, boolean logarithmic, double[] values, double[] prior, double[] posterior) {
    JsonObject toJson() {
        return new JsonObject()
                .put("name", name)
                .put("logarithmic", logarithmic)
                .pack("values", values)
                .pack("prior", prior)
                .pack("posterior", posterior);
    }

    static Density fromJson(JsonObject json) {
        return new Density(
                json.text("name"),
                json.flag("logarithmic"),
                json.packedDoubles("values"),
                json.packedDoubles("prior"),
                json.packedDoubles("posterior"));
    }
}
