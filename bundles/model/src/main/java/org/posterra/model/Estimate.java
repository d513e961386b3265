package org.posterra.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;

/**
 * A parameter's posterior summary.
 *
 * @param extras what only some estimators report, by its name in {@code summary.json}
 */
public record Estimate(
        String name, double mean, double sd, double q025, double q50, double q975, Map<String, Double> extras) {
    private static final List<String> STANDARD = List.of("name", "mean", "sd", "q025", "q50", "q975");

    /** From weighted values in ascending order; each weight is spread halfway to its neighbours. */
    public static Estimate of(String name, double[] ascending, double[] weights) {
        double total = Arrays.stream(weights).sum();
        double mean = Vectors.dot(ascending, weights) / total;
        double variance = Vectors.dot(
                        Arrays.stream(ascending)
                                .map(v -> (v - mean) * (v - mean))
                                .toArray(),
                        weights)
                / total;
        return new Estimate(
                name,
                mean,
                Math.sqrt(variance),
                quantile(ascending, weights, 0.025 * total),
                quantile(ascending, weights, 0.5 * total),
                quantile(ascending, weights, 0.975 * total),
                Map.of());
    }

    private static double quantile(double[] ascending, double[] weights, double target) {
        double reached = weights[0] / 2;
        for (int i = 1; i < weights.length; i++) {
            double gain = (weights[i - 1] + weights[i]) / 2;
            if (reached + gain > target) {
                return ascending[i - 1] + (ascending[i] - ascending[i - 1]) * Math.max(0, target - reached) / gain;
            }
            reached += gain;
        }
        return ascending[ascending.length - 1];
    }

    /** The same with one more extra. */
    public Estimate with(String extra, double value) {
        Map<String, Double> more = new HashMap<>(extras);
        more.put(extra, value);
        return new Estimate(name, mean, sd, q025, q50, q975, Map.copyOf(more));
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("name", name)
                .put("mean", mean)
                .put("sd", sd)
                .put("q025", q025)
                .put("q50", q50)
                .put("q975", q975);
        new TreeMap<>(extras).forEach(json::put);
        return json;
    }

    static Estimate fromJson(JsonObject json) {
        return new Estimate(
                json.text("name"),
                json.number("mean"),
                json.number("sd"),
                json.number("q025"),
                json.number("q50"),
                json.number("q975"),
                json.names().stream()
                        .filter(key -> !STANDARD.contains(key))
                        .collect(Collectors.toMap(key -> key, json::number)));
    }
}
