package org.posterra.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Inference;
import org.posterra.model.family.Likelihood;
import org.posterra.model.latent.Posterior;
import org.posterra.model.latent.Wald;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Kriging;
import org.posterra.terms.dense.Smoothed;

/**
 * The observations as Gaussian ones, z = x + noise, by expanding their log likelihood about an x.
 *
 * @param noise the variance of each, one over the curvature
 */
record PseudoData(double[] z, double[] noise) {
    private static final int NEIGHBOURS = 16;
    private static final int MOST_ROUNDS = 12;

    static PseudoData at(Glmm glmm, double[] x) {
        Likelihood likelihood = glmm.likelihood();
        PseudoData data = new PseudoData(new double[x.length], new double[x.length]);
        double[] derivatives = new double[4];
        for (int i = 0; i < x.length; i++) {
            likelihood.derivatives(i, x[i] + glmm.offset()[i], derivatives);
            data.noise[i] = 1 / Math.max(1e-8, -derivatives[2]);
            data.z[i] = x[i] + derivatives[1] * data.noise[i];
        }
        return data;
    }

    /** About the mode of x, in linear time: each x is kriged from its nearest sites, and the expansion moved there. */
    static PseudoData local(Glmm glmm, double[] parameters, Progress progress) {
        double[] trend = glmm.trend(parameters);
        double[] x = glmm.alone(trend, glmm.covariance(parameters).variance());
        Sites.Distinct distinct = glmm.field().distinct();
        Sites places = distinct.places();
        double change = 1;
        for (int round = 0; round < MOST_ROUNDS && change > 0.03; round++) {
            progress.checkCancelled();
            PseudoData data = at(glmm, x);
            double[] residuals = data.merge(distinct, Vectors.plus(data.z, -1, trend));
            Kriging kriging =
                    new Kriging(places, glmm.covariance(parameters), data.mergedNoise(distinct), NEIGHBOURS, false);
            double[] field = new double[places.size()];
            int parts = 64;
            Parallel.forEach(parts, part -> {
                Kriging.Weights weights = kriging.weights();
                for (int k = (int) ((long) part * field.length / parts);
                        k < (long) (part + 1) * field.length / parts;
                        k++) {
                    field[k] = weights.simple(places.x()[k], places.y()[k]).apply(residuals);
                }
            });
            double[] step = Vectors.map(
                    Vectors.plus(trend, 1, Vectors.select(field, distinct.of())),
                    x,
                    (to, from) -> Math.max(-1, Math.min(1, to - from)));
            Vectors.addScaled(x, 1, step);
            change = Math.sqrt(Vectors.dot(step, step) / step.length);
        }
        return at(glmm, x);
    }

    private double[] mergedNoise(Sites.Distinct distinct) {
        double[] precision = new double[distinct.places().size()];
        IntStream.range(0, z.length).forEach(i -> precision[distinct.of()[i]] += 1 / noise[i]);
        return Vectors.map(precision, total -> 1 / total);
    }

    /** The mean of some values at each place, weighted by precision. */
    private double[] merge(Sites.Distinct distinct, double[] values) {
        double[] merged = mergedNoise(distinct);
        double[] means = new double[merged.length];
        IntStream.range(0, z.length)
                .forEach(i -> means[distinct.of()[i]] += values[i] * merged[distinct.of()[i]] / noise[i]);
        return means;
    }

    /** Adds to an inference the prediction from these data, with this covariance of the parameters' errors. */
    Inference predicting(
            Glmm glmm, double[] parameters, double[][] covariance, Function<Posterior, Inference> inference) {
        Sites.Distinct distinct = glmm.field().distinct();
        int count = glmm.coefficients();
        double[][] columns = IntStream.range(-1, count)
                .mapToObj(k -> merge(
                        distinct,
                        k < 0
                                ? z
                                : Arrays.stream(glmm.columns())
                                        .mapToDouble(row -> -row[k])
                                        .toArray()))
                .toArray(double[][]::new);
        double[] beta = Arrays.copyOf(parameters, count);
        double[][] joint = new double[2 * count + 1][2 * count + 1];
        for (int i = 0; i < joint.length; i++) {
            for (int j = 0; j < joint.length; j++) {
                joint[i][j] = i == count || j == count ? 0 : covariance[i % (count + 1)][j % (count + 1)];
            }
        }
        return inference
                .apply(new Wald(Vectors.join(Vectors.join(beta, 1), beta), joint, List.of()))
                .withDesign(glmm.model()
                        .design()
                        .with(
                                1,
                                new Smoothed(
                                        distinct.places(),
                                        glmm.covariance(parameters),
                                        mergedNoise(distinct),
                                        columns)));
    }
}
