package org.posterra.model;

import org.posterra.core.json.JsonObject;

/**
 * Each observation's share in the criteria, and how it compares with its prediction from all the others.
 *
 * @param logCpo the log of its leave-one-out predictive density (Pettit 1990)
 * @param pit the leave-one-out probability of a value no greater than it
 * @param pitBelow the same of a smaller value; equal to {@code pit} for a continuous response
 * @param dic its share of the DIC
 * @param waic its share of the WAIC, on the deviance scale
 */
public record Pointwise(double[] logCpo, double[] pit, double[] pitBelow, double[] dic, double[] waic) {
    JsonObject toJson() {
        return new JsonObject()
                .pack("logCpo", logCpo)
                .pack("pit", pit)
                .pack("pitBelow", pitBelow)
                .pack("dic", dic)
                .pack("waic", waic);
    }

    static Pointwise fromJson(JsonObject json) {
        return new Pointwise(
                json.packedDoubles("logCpo"),
                json.packedDoubles("pit"),
                json.packedDoubles("pitBelow"),
                json.packedDoubles("dic"),
                json.packedDoubles("waic"));
    }
}
