package org.posterra.formats.csv;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.posterra.formats.support.Source;

/** Refuses a table that ends in a row of totals, which would pass for a site, and outweigh all the others. */
final class TotalsRow {
    private static final Set<String> LABELS = Set.of(
            "total", "totals", "grandtotal", "totaal", "totale", "summe", "gesamt", "جمع", "جمعکل", "مجموع", "المجموع");
    // Over fewer rows or columns, sums also match by chance.
    private static final int FEWEST_SUMMED_ROWS = 4;
    private static final int FEWEST_SUMS = 2;
    private static final double ROUNDING = 1e-6;

    private TotalsRow() {}

    static void check(Source source, RawTable table, Collection<NumberReading> numbers) {
        int last = table.lines().length - 1;
        if (last > 0 && (isLabelled(table, last) || holdsSums(numbers, last))) {
            throw source.error(
                    table.lines()[last],
                    "the last row seems to hold totals. Remove it, or move it up if it is an observation.");
        }
    }

    private static boolean isLabelled(RawTable table, int last) {
        return table.columns().values().stream()
                .filter(column -> !column.get(last).isEmpty())
                .limit(1)
                .anyMatch(column -> LABELS.contains(Cells.key(column.get(last))));
    }

    private static boolean holdsSums(Collection<NumberReading> numbers, int last) {
        List<double[]> filled = numbers.stream()
                .map(NumberReading::values)
                .filter(values -> Math.abs(values[last]) > 0)
                .toList();
        return last >= FEWEST_SUMMED_ROWS
                && filled.size() >= FEWEST_SUMS
                && filled.stream().allMatch(values -> isSum(values, last));
    }

    private static boolean isSum(double[] values, int last) {
        double sum = Arrays.stream(values, 0, last)
                .filter(value -> !Double.isNaN(value))
                .sum();
        return Math.abs(sum - values[last]) <= ROUNDING * Math.abs(sum);
    }
}
