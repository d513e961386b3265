package org.posterra.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Mixing;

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

    /** From weighted values in any order. */
    public static Estimate unsorted(String name, double[] values, double[] weights) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double[] masses = new double[values.length];
        int[] ties = new int[values.length];
        for (int k = 0; k < values.length; k++) {
            int first = firstOf(sorted, values[k]);
            masses[first + ties[first]++] = weights[k];
        }
        return of(name, sorted, masses);
    }

    private static int firstOf(double[] sorted, double value) {
        int low = 0;
        int high = sorted.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Double.compare(sorted[middle], value) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** From the draws of several equally long chains, with how well they mixed. */
    public static Estimate ofChains(String name, double[][] chains) {
        double[] sorted = Vectors.flatten(chains);
        Arrays.sort(sorted);
        Mixing mixing = Mixing.of(chains);
        return of(name, sorted, Vectors.filled(sorted.length, 1))
                .with("ess", mixing.bulk())
                .with("essTail", mixing.tail())
                .with("rhat", mixing.rhat());
    }

    /** A point estimate, whose limits are normal on a scale that an increasing function leads back from. */
    public static Estimate wald(String name, double internal, double standardError, DoubleUnaryOperator natural) {
        double value = natural.applyAsDouble(internal);
        double slope = (natural.applyAsDouble(internal + 1e-5) - natural.applyAsDouble(internal - 1e-5)) / 2e-5;
        return new Estimate(
                name,
                value,
                slope * standardError,
                natural.applyAsDouble(internal - Normal.Z_975 * standardError),
                value,
                natural.applyAsDouble(internal + Normal.Z_975 * standardError),
                Map.of());
    }

    /** A point estimate with normal limits. */
    public static Estimate wald(String name, double value, double standardError) {
        double reach = Normal.Z_975 * standardError;
        return new Estimate(name, value, standardError, value - reach, value, value + reach, Map.of());
    }

    /** A value with no measure of its error. */
    public static Estimate bare(String name, double value) {
        return wald(name, value, Double.NaN);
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
