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
 * @param residual the normal score of its place in its fitted distribution (Dunn and Smyth 1996), mid-jump for a count
 */
public record Pointwise(
        double[] logCpo, double[] pit, double[] pitBelow, double[] dic, double[] waic, double[] residual) {
    /** The share of a count's PIT, spread evenly over its jump (Czado, Gneiting and Held 2009), that lies in an interval. */
    public static double pitShare(double below, double pit, double from, double to) {
        double low = Math.min(below, 1 - 1e-9);
        double high = Math.max(pit, low + 1e-9);
        return Math.max(0, Math.min(high, to) - Math.max(low, from)) / (high - low);
    }

    JsonObject toJson() {
        return new JsonObject()
                .pack("logCpo", logCpo)
                .pack("pit", pit)
                .pack("pitBelow", pitBelow)
                .pack("dic", dic)
                .pack("waic", waic)
                .pack("residual", residual);
    }

    static Pointwise fromJson(JsonObject json) {
        return new Pointwise(
                json.packedDoubles("logCpo"),
                json.packedDoubles("pit"),
                json.packedDoubles("pitBelow"),
                json.packedDoubles("dic"),
                json.packedDoubles("waic"),
                json.packedDoubles("residual"));
    }
}
