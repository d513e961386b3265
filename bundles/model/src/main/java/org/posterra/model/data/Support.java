package org.posterra.model.data;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.Internal;
import org.posterra.numeric.Vectors;

/**
 * The cells that make up each of a table's rows. A row's mean is the weighted sum of a rate over them.
 *
 * @param cells with their places and covariates, row after row
 * @param starts each row's first cell, and then the number of cells
 * @param weights each cell's area or population
 * @param unit what the rate is per, such as "square metre"; empty if the weights are shares of the formula's own exposure
 * @param finer if each row is one cell that stands for a square: the points of a finer rule over it
 */
@Internal
public record Support(Table cells, int[] starts, double[] weights, String unit, Optional<Support> finer) {
    public Support(Table cells, int[] starts, double[] weights, String unit) {
        this(cells, starts, weights, unit, Optional.empty());
    }

    /** The member of a summary that holds the unit. */
    public static final String KEY = "ratePer";

    /** The unit when the weights are areas, and when they are populations. */
    public static final String AREA = "square metre";

    public static final String PEOPLE = "unit of population";

    /** Whether any row has several cells, so that the log of its mean is not linear in the effects. */
    public boolean isSummed() {
        return IntStream.range(1, starts.length).anyMatch(row -> starts[row] - starts[row - 1] > 1);
    }

    /** Minus infinity for a row with no cell. */
    public double[] logTotals() {
        return IntStream.range(1, starts.length)
                .mapToDouble(row -> Math.log(
                        Arrays.stream(weights, starts[row - 1], starts[row]).sum()))
                .toArray();
    }

    Support select(int[] rows) {
        int[] kept = Arrays.stream(rows)
                .flatMap(row -> IntStream.range(starts[row], starts[row + 1]))
                .toArray();
        int[] firsts = new int[rows.length + 1];
        for (int k = 0; k < rows.length; k++) {
            firsts[k + 1] = firsts[k] + starts[rows[k] + 1] - starts[rows[k]];
        }
        return new Support(
                cells.select(kept), firsts, Vectors.select(weights, kept), unit, finer.map(own -> own.select(rows)));
    }
}
