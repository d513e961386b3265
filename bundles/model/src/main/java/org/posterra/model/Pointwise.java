package org.posterra.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.numeric.Normal;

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
    /** To be filled in. */
    public static Pointwise zeros(int size) {
        return new Pointwise(
                new double[size],
                new double[size],
                new double[size],
                new double[size],
                new double[size],
                new double[size]);
    }

    /** One observation's residual at a fitted eta. */
    public static double residual(Observations observations, Likelihood likelihood, int row, double eta) {
        double halfJump = observations.hasMass(row) ? Math.exp(likelihood.logDensity(row, eta)) / 2 : 0;
        return Normal.quantile(Math.max(1e-12, Math.min(1 - 1e-12, likelihood.cdf(row, eta) - halfJump)));
    }

    /** The criteria by their names in a summary, given the effective number of parameters. */
    public Map<String, Double> totals(double pd) {
        double lpml = Arrays.stream(logCpo).sum();
        Map<String, Double> totals = new LinkedHashMap<>();
        totals.put("dic", Arrays.stream(dic).sum());
        totals.put("pd", pd);
        totals.put("waic", Arrays.stream(waic).sum());
        totals.put("lpml", lpml);
        totals.put("logScore", -lpml / logCpo.length);
        return totals;
    }

    /** The share of a count's PIT, spread evenly over its jump (Czado, Gneiting and Held 2009), that lies in an interval. */
    public static double pitShare(double below, double pit, double from, double to) {
        double low = Math.min(below, 1 - 1e-9);
        double high = Math.max(pit, low + 1e-9);
        return Math.max(0, Math.min(high, to) - Math.max(low, from)) / (high - low);
    }

    JsonObject toJson() {
        return new JsonObject()
                .packRoughly("logCpo", logCpo)
                .packRoughly("pit", pit)
                .packRoughly("pitBelow", pitBelow)
                .packRoughly("dic", dic)
                .packRoughly("waic", waic)
                .packRoughly("residual", residual);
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
