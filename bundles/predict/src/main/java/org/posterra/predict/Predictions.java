package org.posterra.predict;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** Each statistic for each row; NaN where there is no prediction, for a reason that the tally gives. */
public final class Predictions {
    private final Map<Statistic, double[]> columns = new EnumMap<>(Statistic.class);
    private final Tally tally = new Tally();

    Predictions(int rows) {
        for (Statistic statistic : Statistic.values()) {
            double[] column = new double[rows];
            Arrays.fill(column, Double.NaN);
            columns.put(statistic, column);
        }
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
}
