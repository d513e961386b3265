package org.posterra.kriging;

import java.util.List;
import org.posterra.core.Words;
import org.posterra.model.Estimate;
import org.posterra.numeric.Correlation;
import org.posterra.space.covariance.Covariance;

/** gamma(h) = nugget + partialSill (1 - correlation(h / range)), for h above zero. The covariance's variance is the partial sill. */
public record VariogramModel(double nugget, Covariance covariance) {
    public double at(double distance) {
        return nugget + covariance.variance() - covariance.at(distance);
    }

    /** The sum over the bins of pairs / distance^2 times the squared error. */
    public double weightedError(Variogram variogram) {
        return variogram.bins().stream()
                .mapToDouble(bin -> weight(bin) * Math.pow(bin.gamma() - at(bin.distance()), 2))
                .sum();
    }

    static double weight(Variogram.Bin bin) {
        return bin.pairs() / (bin.distance() * bin.distance());
    }

    /** As {@code --variogram} takes it. */
    public String text() {
        Correlation correlation = covariance.correlation();
        return correlation.name() + "(nugget=" + Words.number(nugget) + ",partialSill="
                + Words.number(covariance.variance()) + ",range=" + Words.number(covariance.range())
                + (correlation.name().equals(Correlation.MATERN)
                        ? ",smoothness=" + Words.number(correlation.shape())
                        : "")
                + ")";
    }

    public List<Estimate> estimates(String suffix) {
        return List.of(
                Estimate.bare("nugget" + suffix, nugget),
                Estimate.bare("partialSill" + suffix, covariance.variance()),
                Estimate.bare("range" + suffix, covariance.range()));
    }
}
