package org.posterra.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;

/**
 * Finds rows with a covariate far from anything fitted, which usually means other units or a no-data code.
 *
 * @param read the attributes that the prediction reads
 */
record Extrapolation(Design design, List<String> read) {
    void note(Table table, Predictions out) {
        double[] predicted = out.get(Statistic.MEAN);
        rows(table, row -> !Double.isNaN(predicted[row]))
                .forEach((reason, rows) ->
                        Arrays.stream(rows).forEach(row -> out.tally().addCaveat(reason, table, row)));
    }

    /** Such rows, by reason. */
    Map<String, int[]> rows(Table table, IntPredicate counted) {
        Map<String, int[]> found = new TreeMap<>();
        for (Covariate covariate : design.covariates()) {
            if (!covariate.isCategorical()
                    && read.contains(covariate.name())
                    && design.periods()
                            .filter(periods -> periods.attribute().equals(covariate.name()))
                            .isEmpty()) {
                double slack = (covariate.greatest() - covariate.least()) / 4;
                Column column = table.column(covariate.name());
                int[] rows = IntStream.range(0, table.rows())
                        .filter(counted)
                        .filter(row -> column.number(row) < covariate.least() - slack
                                || column.number(row) > covariate.greatest() + slack)
                        .toArray();
                if (rows.length > 0) {
                    found.put(
                            Words.quote(covariate.name()) + " is far outside the " + Words.number(covariate.least())
                                    + " to " + Words.number(covariate.greatest())
                                    + " seen in fitting; check its units and no-data value",
                            rows);
                }
            }
        }
        return found;
    }
}
