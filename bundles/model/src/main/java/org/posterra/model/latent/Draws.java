package org.posterra.model.latent;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Lazy;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** A posterior known by equally likely draws. Each node's departures from its mean are kept in single precision. */
public final class Draws implements Posterior {
    static final String TYPE = "draws";

    private static final int FEWEST_SKEWED = 200;

    private final double[] mean;
    private final float[][] departures;
    private final double[][] family;
    private final SymmetricMatrix covariance;
    private final Optional<Lazy<DrawStrata>> strata;

    private Draws(double[] mean, float[][] departures, double[][] family, SparsePattern pattern, boolean skewed) {
        this.strata = skewed && mean.length > 0 && family.length >= FEWEST_SKEWED
                ? Optional.of(new Lazy<>(() -> new DrawStrata(departures)))
                : Optional.empty();
        this.mean = mean;
        this.departures = departures;
        this.family = family;
        this.covariance = covarianceOn(pattern);
    }

    /** The covariances on the pattern are computed at once. */
    public static Draws of(List<Joint> draws, SparsePattern pattern) {
        return of(draws, pattern, false);
    }

    /** If {@code skewed}, linear predictors take their shape from the draws, and are not just normal. */
    public static Draws of(List<Joint> draws, SparsePattern pattern, boolean skewed) {
        double[] mean = new double[pattern.size()];
        draws.forEach(draw -> Vectors.addScaled(mean, 1.0 / draws.size(), draw.latent()));
        float[][] departures = new float[mean.length][draws.size()];
        for (int d = 0; d < draws.size(); d++) {
            for (int node = 0; node < mean.length; node++) {
                departures[node][d] = (float) (draws.get(d).latent()[node] - mean[node]);
            }
        }
        return new Draws(mean, departures, draws.stream().map(Joint::family).toArray(double[][]::new), pattern, skewed);
    }

    private SymmetricMatrix covarianceOn(SparsePattern pattern) {
        SymmetricMatrix matrix = SymmetricMatrix.zeros(pattern);
        Parallel.forEach(pattern.size(), j -> {
            for (int p = pattern.start(j); p < pattern.start(j + 1); p++) {
                matrix.values()[p] = dot(departures[j], departures[pattern.row(p)]) / (family.length - 1);
            }
        });
        return matrix;
    }

    private static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int d = 0; d < a.length; d++) {
            sum += (double) a[d] * b[d];
        }
        return sum;
    }

    @Override
    public Optional<EtaMixture> mixture(SparseRows rows, double[] variances) {
        return strata.map(known -> known.get().mixture(rows));
    }

    @Override
    public double[] mean() {
        return mean.clone();
    }

    @Override
    public SymmetricMatrix covariance() {
        return covariance;
    }

    @Override
    public SymmetricMatrix covariance(SparsePattern needed, Progress progress) {
        SparsePattern wider = covariance.pattern().union(needed);
        return wider.entries() == covariance.pattern().entries() ? covariance : covarianceOn(wider);
    }

    /** The k-th of so many, spread evenly over the stored draws, which repeat if there are too few. */
    private Joint spread(int k, int count) {
        int d = (int) ((long) k * family.length / count);
        return new Joint(
                IntStream.range(0, mean.length)
                        .mapToDouble(node -> mean[node] + departures[node][d])
                        .toArray(),
                family[d]);
    }

    @Override
    public <T> List<T> draw(int count, long seed, BiFunction<double[], RandomGenerator, T> use, Progress progress) {
        return Parallel.seeded(
                count, seed, progress, (k, random) -> use.apply(spread(k, count).latent(), random));
    }

    @Override
    public List<Joint> examples(int count, long seed, Progress progress) {
        return IntStream.range(0, count).mapToObj(k -> spread(k, count)).toList();
    }

    @Override
    public Companion beside(ToDoubleFunction<double[]> function) {
        double[] values = Arrays.stream(family).mapToDouble(function).toArray();
        double average = Arrays.stream(values).sum() / values.length;
        float[] own = new float[values.length];
        IntStream.range(0, own.length).forEach(d -> own[d] = (float) (values[d] - average));
        return new Companion(
                average,
                dot(own, own) / (own.length - 1),
                Arrays.stream(departures)
                        .mapToDouble(node -> dot(node, own) / (own.length - 1))
                        .toArray());
    }

    @Override
    public JsonObject toJson() {
        int[] bits = new int[mean.length * family.length];
        Arrays.setAll(bits, k -> Float.floatToIntBits(departures[k / family.length][k % family.length]));
        return new JsonObject()
                .put("type", TYPE)
                .put("draws", family.length)
                .put("skewed", strata.isPresent())
                .pack("mean", mean)
                .pack("departures", bits)
                .pack("family", Vectors.flatten(family))
                .put("pattern", covariance.pattern().toJson());
    }

    static Draws fromJson(JsonObject json) {
        int count = json.integer("draws");
        double[] mean = json.packedDoubles("mean");
        int[] bits = json.packedInts("departures");
        if (count < 2 || count > 1 << 20 || (long) count * mean.length != bits.length) {
            throw new InputException("its draws are incomplete");
        }
        float[][] departures = new float[mean.length][count];
        IntStream.range(0, bits.length).forEach(k -> departures[k / count][k % count] = Float.intBitsToFloat(bits[k]));
        return new Draws(
                mean,
                departures,
                Vectors.split(json.packedDoubles("family"), count),
                SparsePattern.fromJson(json.object("pattern")),
                json.has("skewed") && json.flag("skewed"));
    }
}
