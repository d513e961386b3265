package org.posterra.kriging;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.core.Progress;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Kriging;

/**
 * Ordinary kriging of one indicator (Journel 1983). Rows at one place are merged into their mean. The prediction
 * honours the data: at a site it is that site's value, and elsewhere its variance includes the nugget.
 */
public final class Indicator {
    private final Sites.Distinct distinct;
    private final double[] values;
    private final double[] means;
    private final VariogramModel model;
    private final Kriging kriging;
    private final double samePlace;

    public Indicator(Sites.Distinct distinct, double[] values, VariogramModel model, int neighbours) {
        this.distinct = distinct;
        this.values = values;
        this.model = model;
        double[] sums = new double[distinct.places().size()];
        double[] counts = new double[sums.length];
        for (int row = 0; row < values.length; row++) {
            sums[distinct.of()[row]] += values[row];
            counts[distinct.of()[row]]++;
        }
        means = Vectors.map(sums, counts, (sum, count) -> sum / count);
        samePlace = 1e-9 * distinct.places().extent();
        kriging = new Kriging(
                distinct.places(),
                model.covariance(),
                Vectors.map(counts, count -> model.nugget() / count),
                neighbours,
                false);
    }

    /** Writes the estimate, which may lie outside 0 to 1, and its standard deviation for each place. */
    void predict(Sites places, double[] estimate, double[] sd) {
        Kriging.Weights weights = kriging.weights();
        for (int i = 0; i < places.size(); i++) {
            estimate[i] = weights.ordinary(places.x()[i], places.y()[i], -1).apply(means);
            sd[i] = Math.sqrt(weights.variance() + model.nugget());
            for (int k = 0; k < (kriging.whole().isPresent() ? weights.size() : 1); k++) {
                if (distinct.places().distance(weights.site(k), places.x()[i], places.y()[i]) <= samePlace) {
                    estimate[i] = means[weights.site(k)];
                    sd[i] = 0;
                }
            }
        }
    }

    /** Each row's value less its clipped prediction from the other places. */
    public double[] leftOutErrors(Progress progress) {
        Sites places = distinct.places();
        double[] predicted = kriging.whole().map(this::inClosedForm).orElseGet(() -> {
            Kriging.Weights weights = kriging.weights();
            return IntStream.range(0, means.length)
                    .mapToDouble(k -> {
                        progress.checkCancelled();
                        return weights.ordinary(places.x()[k], places.y()[k], k).apply(means);
                    })
                    .toArray();
        });
        return Vectors.map(
                values,
                Vectors.select(predicted, distinct.of()),
                (value, estimate) -> value - Math.max(0, Math.min(1, estimate)));
    }

    /** The error at site k is (Q z)_k / Q_kk, where Q is K^-1 less its part along K^-1 1 (Dubrule 1983). */
    private double[] inClosedForm(DenseCholesky whole) {
        double[] ones = whole.solve(Vectors.filled(means.length, 1));
        double total = Arrays.stream(ones).sum();
        double[] pulled = Vectors.plus(whole.solve(means), -Vectors.dot(ones, means) / total, ones);
        return IntStream.range(0, means.length)
                .mapToDouble(k -> {
                    double[] unit =
                            whole.forward(Vectors.replaced(new double[means.length], new int[] {k}, new double[] {1}));
                    return means[k] - pulled[k] / (Vectors.dot(unit, unit) - ones[k] * ones[k] / total);
                })
                .toArray();
    }
}
