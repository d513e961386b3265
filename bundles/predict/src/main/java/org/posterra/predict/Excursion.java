package org.posterra.predict;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.posterra.core.Progress;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;

/**
 * The excursion function of Bolin and Lindgren (2015). Rows are ranked by their own probability of exceeding the threshold,
 * and each gets the probability that it and all before it exceed it together. So the rows where that reaches a probability
 * are a region that lies above the threshold everywhere at once, with that probability. It is counted in joint draws.
 */
final class Excursion {
    private static final int DRAWS = 20_000;

    /** For so many rows, fewer draws are made. */
    private static final int MANY_ROWS = 2000;

    private static final int FEWER_DRAWS = 4000;

    /** Rows so sure that their chances of failing add up to this are not drawn, and that sum is taken off instead. */
    private static final double NEGLIGIBLE = 5e-4;

    private Excursion() {}

    /**
     * Zero for a row whose own probability is below 0.01, or below a half and far down the ranking.
     *
     * @param marginal NaN where a row has no prediction
     * @param tableOf the given rows, in that order
     * @param offsets of such a table
     */
    static double[] of(
            Predictor predictor,
            double[] marginal,
            Function<int[], Table> tableOf,
            Predicate<Basis> chosen,
            Optional<Function<Table, double[]>> offsets,
            long seed,
            Progress progress) {
        int[] ranked = IntStream.range(0, marginal.length)
                .filter(row -> marginal[row] >= 0.01)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -marginal[row]))
                .mapToInt(row -> row)
                .toArray();
        double[] joint = Vectors.map(marginal, own -> own * 0);
        double risk = 0;
        int sure = 0;
        for (; sure < ranked.length && risk + 1 - marginal[ranked[sure]] <= NEGLIGIBLE; sure++) {
            risk += 1 - marginal[ranked[sure]];
            joint[ranked[sure]] = 1 - risk;
        }
        int likely =
                (int) Arrays.stream(ranked).filter(row -> marginal[row] >= 0.5).count();
        int[] rows = Arrays.copyOfRange(ranked, sure, Math.min(ranked.length, likely + MANY_ROWS / 2));
        if (rows.length > 0) {
            int count = rows.length < MANY_ROWS ? DRAWS : FEWER_DRAWS;
            int[] failures = new int[rows.length + 1];
            firstFailures(predictor, tableOf.apply(rows), chosen, offsets, count, seed, progress)
                    .forEach(rank -> failures[rank]++);
            double left = 1 - risk;
            for (int rank = 0; rank < rows.length; rank++) {
                left -= (double) failures[rank] / count;
                joint[rows[rank]] = Math.max(0, Math.min(left, marginal[rows[rank]]));
            }
        }
        return joint;
    }

    private static List<Integer> firstFailures(
            Predictor predictor,
            Table table,
            Predicate<Basis> chosen,
            Optional<Function<Table, double[]>> offsets,
            int count,
            long seed,
            Progress progress) {
        double[] offset = offsets.map(own -> own.apply(table)).orElseGet(() -> new double[table.rows()]);
        EtaDraws etas = new EtaDraws(predictor, table, chosen, offset);
        double[] thresholds = Vectors.map(offset, predictor::threshold);
        Optional<TwoParts> parts = predictor.parts();
        Optional<EtaDraws> logits =
                parts.map(own -> new EtaDraws(own.presence(), table, chosen, new double[table.rows()]));
        Optional<Function<RandomGenerator, double[]>> presence = parts.map(own -> own.draws(seed, progress));
        Map<Double, Double> inverses = new HashMap<>();
        double[] limits = Vectors.map(thresholds, own -> inverses.computeIfAbsent(own, predictor.curve()::eta));
        return predictor
                .fit()
                .posterior()
                .draw(
                        count,
                        seed,
                        (x, random) -> {
                            IntToDoubleFunction eta = etas.at(x, random);
                            IntPredicate above = row -> eta.applyAsDouble(row) > limits[row];
                            if (parts.isPresent()) {
                                IntToDoubleFunction logit = logits.orElseThrow()
                                        .at(presence.orElseThrow().apply(random), random);
                                above = row -> parts.get()
                                                .mean(
                                                        eta.applyAsDouble(row),
                                                        logit.applyAsDouble(row),
                                                        offsets.isPresent())
                                        > thresholds[row];
                            }
                            int rank = 0;
                            while (rank < limits.length && above.test(rank)) {
                                rank++;
                            }
                            return rank;
                        },
                        progress);
    }
}
