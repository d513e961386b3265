package org.posterra.predict;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.posterra.model.data.Table;

/** Each statistic for each row; NaN where there is no prediction, for a reason that the tally gives. */
public final class Predictions {
    private final Map<Statistic, double[]> columns = new EnumMap<>(Statistic.class);
    private final Tally tally = new Tally();

    Predictions(int rows, List<Statistic> statistics) {
        for (Statistic statistic : statistics) {
            double[] column = new double[rows];
            Arrays.fill(column, Double.NaN);
            columns.put(statistic, column);
        }
    }

    /** Those that it has, in order. */
    public List<Statistic> statistics() {
        return List.copyOf(columns.keySet());
    }

    public double[] get(Statistic statistic) {
        return Objects.requireNonNull(columns.get(statistic));
    }

    public Tally tally() {
        return tally;
    }

    /** Takes over the predictions for a run of rows. */
    void copyFrom(Predictions part, int firstRow) {
        part.columns.forEach(
                (statistic, values) -> System.arraycopy(values, 0, get(statistic), firstRow, values.length));
        tally.addAll(part.tally);
    }

    /** Empties and counts each row that holds a number which is undefined, or too large for a raster. */
    void dropOverflows(Table table) {
        double[] eta = get(Statistic.ETA_MEAN);
        double[][] all = columns.values().toArray(double[][]::new);
        for (int row = 0; row < eta.length; row++) {
            boolean sound = true;
            for (double[] column : all) {
                sound &= Math.abs(column[row]) <= Float.MAX_VALUE;
            }
            if (!sound && !Double.isNaN(eta[row])) {
                tally.addMissing(
                        "the prediction is too large to hold; check the covariates' units and no-data values there",
                        table,
                        row);
                for (double[] column : all) {
                    column[row] = Double.NaN;
                }
            }
        }
    }
}
