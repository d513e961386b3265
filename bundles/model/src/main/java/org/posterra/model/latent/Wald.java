package org.posterra.model.latent;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The normal approximation to the errors of a point estimate of a few nodes.
 *
 * @param matrix their covariance, which may be singular
 * @param family the estimates of the family's parameters, each with its own moments. Their covariances with each other
 *     are not kept, so a function passed to {@link #beside} should read just one.
 */
public record Wald(double[] mean, double[][] matrix, List<Companion> family) implements Posterior {
    static final String TYPE = "wald";
    private static final double STEP = 1e-6;

    @Override
    public SymmetricMatrix covariance() {
        return SymmetricMatrix.of(SparsePattern.full(mean.length), (i, j) -> matrix[i][j]);
    }

    @Override
    public SymmetricMatrix covariance(SparsePattern needed, Progress progress) {
        return covariance();
    }

    @Override
    public <T> List<T> draw(int count, long seed, BiFunction<double[], RandomGenerator, T> use, Progress progress) {
        double[][] root = Dense.eigen(matrix).rebuild(value -> Math.sqrt(Math.max(0, value)));
        return Parallel.seeded(
                count,
                seed,
                progress,
                (k, random) -> use.apply(
                        Vectors.plus(mean, 1, Dense.times(root, Variates.normals(mean.length, random))), random));
    }

    private double[] estimates() {
        return family.stream().mapToDouble(Companion::mean).toArray();
    }

    @Override
    public List<Joint> examples(int count, long seed, Progress progress) {
        return List.of(new Joint(mean, estimates()));
    }

    /** By the delta method. */
    @Override
    public Companion beside(ToDoubleFunction<double[]> function) {
        double[] theta = estimates();
        double value = function.applyAsDouble(theta);
        double[] cross = new double[mean.length];
        double variance = 0;
        for (int k = 0; k < theta.length && Double.isFinite(value); k++) {
            theta[k] += STEP;
            double slope = (function.applyAsDouble(theta) - value) / STEP;
            theta[k] = family.get(k).mean();
            Vectors.addScaled(cross, slope, family.get(k).covariance());
            variance += slope * slope * family.get(k).variance();
        }
        return new Companion(value, variance, cross);
    }

    @Override
    public JsonObject toJson() {
        double[][] rows = family.stream()
                .map(own -> Vectors.join(own.covariance(), own.mean(), own.variance()))
                .toArray(double[][]::new);
        return new JsonObject()
                .put("type", TYPE)
                .pack("mean", mean)
                .pack("covariance", Vectors.flatten(matrix))
                .pack("family", Vectors.flatten(rows));
    }

    static Wald fromJson(JsonObject json) {
        double[] mean = json.packedDoubles("mean");
        double[] family = json.packedDoubles("family");
        int size = mean.length;
        return new Wald(
                mean,
                Vectors.split(json.packedDoubles("covariance"), size),
                Arrays.stream(Vectors.split(family, family.length / (size + 2)))
                        .map(row -> new Companion(row[size], row[size + 1], Arrays.copyOf(row, size)))
                        .toList());
    }
}
