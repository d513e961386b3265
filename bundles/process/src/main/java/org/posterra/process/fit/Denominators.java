package org.posterra.process.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.posterra.core.Words;
import org.posterra.model.ModelRequest;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Table;
import org.posterra.model.family.Response;
import org.posterra.model.formula.Expression;
import org.posterra.numeric.Vectors;

/** Counts in areas mostly show where people live, so a map of them alone is easily taken for a map of risk. */
final class Denominators {
    private static final int MOST_NAMED = 5;

    /** A denominator rises with its count: their rank correlation is at least this. */
    private static final double LEAST_CORRELATION = 0.2;

    private Denominators() {}

    /** A warning if the response could be a count, and has neither trials nor an offset. */
    static Optional<String> warning(ModelRequest request, Table table) {
        if (request.trials().isPresent()
                || table.support().isPresent()
                || !request.formula().offsets().isEmpty()
                || !(request.formula().response() instanceof Expression.Name response)) {
            return Optional.empty();
        }
        double[] values = Responses.columns(request.formula(), table).get(0);
        int[] rows = IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
        double[] counts = Vectors.select(values, rows);
        if (!Arrays.stream(counts).allMatch(Response::isCount) || Vectors.largest(counts) <= 1) {
            return Optional.empty();
        }
        List<String> columns = table.names().stream()
                .filter(name -> !table.resolve(response.name()).equals(Optional.of(name)))
                .map(name -> Map.entry(
                        name,
                        likeness(
                                counts,
                                Arrays.stream(rows)
                                        .mapToDouble(table.column(name)::number)
                                        .toArray())))
                .filter(entry -> entry.getValue() > LEAST_CORRELATION)
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit(MOST_NAMED)
                .map(entry -> Words.quote(entry.getKey()))
                .toList();
        return Optional.of("If " + Words.quote(response.name())
                + " is a count, this maps numbers and not risk: areas with more people will rank high"
                + " for that alone. Name the population or expected count with --exposure, or the total with --trials"
                + (columns.isEmpty() ? "." : ". These attributes could be it: " + Words.list(columns) + "."));
    }

    /** The rank correlation, for a column that is above zero wherever the count is; otherwise zero. */
    private static double likeness(double[] counts, double[] column) {
        int[] known = IntStream.range(0, counts.length)
                .filter(row -> !Double.isNaN(column[row]))
                .toArray();
        boolean possible = known.length > Math.max(2, 0.8 * counts.length)
                && Arrays.stream(known).allMatch(row -> column[row] > 0 || (column[row] == 0 && counts[row] == 0));
        return possible
                ? new SpearmansCorrelation().correlation(Vectors.select(counts, known), Vectors.select(column, known))
                : 0;
    }
}
