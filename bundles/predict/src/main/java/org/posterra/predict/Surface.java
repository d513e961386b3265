package org.posterra.predict;

import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Predicted rasters, row by row from the top; NaN is no-data.
 *
 * @param held the value of each covariate that had no layer
 * @param assumptions in words, everything that was held fixed or left out
 */
public record Surface(
        Grid grid, Map<Statistic, float[]> bands, Tally tally, Map<String, String> held, List<String> assumptions) {
    public float[] band(Statistic statistic) {
        return Objects.requireNonNull(bands.get(statistic));
    }
}
