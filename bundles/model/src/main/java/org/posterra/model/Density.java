package org.posterra.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;

/**
 * A hyperparameter's prior and posterior, for drawing.
 *
 * @param logarithmic whether the internal scale is the logarithm
 * @param values natural values, equally spaced on the internal scale
 * @param prior the density of the internal value at each
 */
public record Density(String name, boolean logarithmic, double[] values, double[] prior, double[] posterior) {
    private static final int POINTS = 81;

    /** From internal values whose masses sum to one, binned and lightly smoothed; empty for a parameter that is not shown. */
    public static Optional<Density> of(
            Hyperparameter hyperparameter, Estimate summary, double[] internal, double[] masses) {
        if (!hyperparameter.shown() || !(summary.sd() > 0)) {
            return Optional.empty();
        }
        double first = summary.q025() - 2.5 * summary.sd();
        double step = (summary.q975() + 2.5 * summary.sd() - first) / (POINTS - 1);
        double[] bins = new double[POINTS];
        for (int s = 0; s < internal.length; s++) {
            double position = (internal[s] - first) / step;
            // A triangular kernel two bins wide on each side, whose weights sum to one.
            for (int g = Math.max(0, (int) Math.ceil(position - 2)); g < Math.min(POINTS, position + 2); g++) {
                bins[g] += masses[s] * (2 - Math.abs(position - g)) / (4 * step);
            }
        }
        double[] grid =
                IntStream.range(0, POINTS).mapToDouble(g -> first + g * step).toArray();
        return Optional.of(new Density(
                hyperparameter.name(),
                hyperparameter.scale() == Hyperparameter.Scale.LOG,
                Arrays.stream(grid).map(hyperparameter.scale()::natural).toArray(),
                Arrays.stream(grid)
                        .map(hyperparameter.logPrior())
                        .map(Math::exp)
                        .toArray(),
                bins));
    }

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
