package org.posterra.terms.matern;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.numeric.Vectors;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Stretch;

/**
 * The posterior mean of the field's covariance function, as a sum of a few Matérn ones. It is what a place between the
 * nodes should be predicted with: where the range is poorly known, any one range would leave too little variance there.
 */
final class MeanCovariance {
    /** The standard deviation of the log range beyond which one Matérn function will not do. */
    private static final double VAGUE = 0.5;

    private MeanCovariance() {}

    /** One term for each scale; or if {@code split}, three for a single scale whose range is vague. */
    static Matern of(List<Matern> fields, double[] weights, boolean split) {
        List<double[]> sample = fields.stream().map(Matern::theta).toList();
        Stretch stretch = Stretch.NONE;
        double whole = StatUtils.sum(weights);
        for (int k = 0; k < weights.length; k++) {
            stretch = stretch.plus(weights[k] / whole, fields.get(k).stretch());
        }
        DoubleStream.Builder theta = DoubleStream.builder();
        for (int first = 0; first < sample.get(0).length; first += 2) {
            int scale = first;
            double[] logRanges = sample.stream().mapToDouble(one -> one[scale]).toArray();
            double[] variances = IntStream.range(0, weights.length)
                    .mapToDouble(k -> weights[k] * Math.exp(2 * sample.get(k)[scale + 1]))
                    .toArray();
            double total = StatUtils.sum(variances);
            double mean = Vectors.dot(variances, logRanges) / total;
            double sd =
                    Math.sqrt(Vectors.dot(variances, Vectors.map(logRanges, value -> (value - mean) * (value - mean)))
                            / total);
            if (split && sd > VAGUE) {
                // Three equal parts with the same mean and variance of the log range.
                for (int part = -1; part <= 1; part++) {
                    theta.add(mean + part * Math.sqrt(1.5) * sd).add(Math.log(total / 3) / 2);
                }
            } else {
                theta.add(mean).add(Math.log(total) / 2);
            }
        }
        return new Matern(stretch, theta.build().toArray());
    }
}
