package org.posterra.model.latent;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/**
 * A few strata of the hyperparameters' posterior, from those that leave eta best known to those that leave it least.
 * They turn the mean and variance of any row into an {@link EtaMixture}.
 */
@Internal
public record Strata(List<Stratum> strata) {
    /** Less skewness than this, or less relative spread among the variances, moves no limit by more than 2% of a deviation. */
    private static final double SLIGHT_SKEWNESS = 0.04;

    private static final double SLIGHT_SPREAD = 0.15;

    /**
     * The posterior of the latent vector at one value of the hyperparameters, or several.
     *
     * @param variance of the observations' etas, on average
     * @param lean a row times this, times the standard deviation of its eta, is that eta's skewness
     */
    public record Stratum(double weight, double[] mean, double variance, double[] lean) {}

    /** From the points of a design; empty if every observation's eta is as good as normal. */
    public static Optional<Strata> of(List<Stratum> points, SparseRows observations) {
        Stratum all = merge(points);
        double spread = Math.sqrt(points.stream()
                .mapToDouble(point -> point.weight * Math.pow(point.variance / all.variance - 1, 2))
                .sum());
        if (!(spread > SLIGHT_SPREAD)) {
            double skewness = Math.sqrt(all.variance) * Vectors.largest(observations.times(all.lean));
            return skewness > SLIGHT_SKEWNESS ? Optional.of(new Strata(List.of(all))) : Optional.empty();
        }
        List<Stratum> strata = new ArrayList<>();
        List<Stratum> open = new ArrayList<>();
        double reached = 0;
        for (Stratum point : points.stream()
                .sorted(Comparator.comparingDouble(Stratum::variance))
                .toList()) {
            if (!open.isEmpty()
                    && reached + point.weight / 2 > EtaMixture.ENDS[strata.size()]
                    && strata.size() < EtaMixture.ENDS.length - 1) {
                strata.add(merge(open));
                open.clear();
            }
            open.add(point);
            reached += point.weight;
        }
        strata.add(merge(open));
        return Optional.of(
                new Strata(strata.stream().filter(stratum -> stratum.weight > 0).toList()));
    }

    private static Stratum merge(List<Stratum> points) {
        double weight = points.stream().mapToDouble(Stratum::weight).sum();
        double[] mean = new double[points.get(0).mean.length];
        double[] lean = new double[mean.length];
        double variance = 0;
        for (Stratum point : points) {
            Vectors.addScaled(mean, point.weight / weight, point.mean);
            Vectors.addScaled(lean, point.weight / weight, point.lean);
            variance += point.weight / weight * point.variance;
        }
        return new Stratum(weight, mean, variance, lean);
    }

    /** What the strata's means leave of a row's variance is shared among them as the observations' variance is. */
    EtaMixture mixture(SparseRows rows, double[] totals) {
        int count = strata.size();
        double[] weights = strata.stream().mapToDouble(Stratum::weight).toArray();
        double[] own = strata.stream().mapToDouble(Stratum::variance).toArray();
        double[] scales = Vectors.scaled(own, 1 / Vectors.dot(weights, own));
        double[][] shifts =
                strata.stream().map(stratum -> rows.times(stratum.mean)).toArray(double[][]::new);
        double[][] skewnesses =
                strata.stream().map(stratum -> rows.times(stratum.lean)).toArray(double[][]::new);
        double[][] variances = new double[count][totals.length];
        for (int row = 0; row < totals.length; row++) {
            double mean = 0;
            for (int g = 0; g < count; g++) {
                mean += weights[g] * shifts[g][row];
            }
            double within = totals[row];
            for (int g = 0; g < count; g++) {
                shifts[g][row] -= mean;
                within -= weights[g] * shifts[g][row] * shifts[g][row];
            }
            for (int g = 0; g < count; g++) {
                variances[g][row] = scales[g] * Math.max(0, within);
                skewnesses[g][row] *= Math.sqrt(variances[g][row]);
            }
        }
        return new EtaMixture(weights, shifts, variances, skewnesses, scales);
    }

    List<JsonObject> toJson() {
        return strata.stream()
                .map(one -> new JsonObject()
                        .put("weight", one.weight)
                        .put("variance", one.variance)
                        .pack("mean", one.mean)
                        .packRoughly("lean", one.lean))
                .toList();
    }

    static Strata fromJson(List<JsonObject> json, int size) {
        List<Stratum> strata = json.stream()
                .map(one -> new Stratum(
                        one.number("weight"),
                        one.packedDoubles("mean"),
                        one.number("variance"),
                        one.packedDoubles("lean")))
                .toList();
        if (!(Math.abs(strata.stream().mapToDouble(Stratum::weight).sum() - 1) < 1e-9)
                || strata.stream()
                        .anyMatch(one -> one.mean.length != size || one.lean.length != size || !(one.variance > 0))) {
            throw new InputException("its strata are inconsistent");
        }
        return new Strata(strata);
    }
}
