package org.posterra.model.latent;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.Lazy;
import org.posterra.core.Memory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A posterior that is a mixture of Gaussians with sparse precisions, one for each value of the hyperparameters. The
 * covariances that came with the fit are kept; any others, and joint draws, come from factorising the components again.
 */
@Internal
public final class GaussianMixture implements Posterior {
    static final String TYPE = "gaussianMixture";

    private static final int ROUGH_SHAPES = 4;

    private final PriorStructure prior;

    /** The pattern of A'A. */
    private final SparsePattern dataPattern;

    private final List<Part> parts;
    private final Optional<SymmetricMatrix> kept;
    private final Optional<Strata> strata;
    private final Lazy<SparsePattern> pattern;

    /** The last that was computed, since a map and its report ask for the same. */
    private volatile @Nullable SymmetricMatrix latest;

    private GaussianMixture(
            PriorStructure prior,
            SparsePattern dataPattern,
            List<Part> parts,
            Optional<SymmetricMatrix> kept,
            Optional<Strata> strata) {
        this.strata = strata;
        this.prior = prior;
        this.dataPattern = dataPattern;
        this.parts = parts;
        this.kept = kept;
        pattern = new Lazy<>(() -> kept.map(SymmetricMatrix::pattern)
                .orElseGet(() -> prior.pattern().add(dataPattern, 0).build()));
    }

    /**
     * One component.
     *
     * @param shape components may share one, and then share their covariance
     * @param family the family's parameters
     */
    public record Part(double weight, double[] mean, Shape shape, double[] family) {}

    /** A precision: the prior's plus the data's. It is equal only to itself. */
    public static final class Shape {
        private final double[] priorSettings;
        private final double[] dataPrecision;

        /** From the prior's {@linkplain PriorStructure#settings settings}, and A'WA on the data pattern. */
        public Shape(double[] priorSettings, double[] dataPrecision) {
            this.priorSettings = priorSettings;
            this.dataPrecision = dataPrecision;
        }
    }

    /** From components whose weights sum to one, and their covariances on a common pattern. */
    public static GaussianMixture of(
            PriorStructure prior, SparsePattern dataPattern, List<Part> parts, List<SymmetricMatrix> covariances) {
        SymmetricMatrix total = SymmetricMatrix.zeros(covariances.get(0).pattern());
        for (int k = 0; k < parts.size(); k++) {
            Vectors.addScaled(
                    total.values(), parts.get(k).weight, covariances.get(k).values());
        }
        return new GaussianMixture(prior, dataPattern, parts, Optional.of(withSpread(total, parts)), Optional.empty());
    }

    /** The same, with the shape that these give to linear predictors. */
    public GaussianMixture with(Optional<Strata> others) {
        return new GaussianMixture(prior, dataPattern, parts, kept, others);
    }

    private static double[] mean(List<Part> parts) {
        double[] mean = new double[parts.get(0).mean.length];
        parts.forEach(part -> Vectors.addScaled(mean, part.weight, part.mean));
        return mean;
    }

    /** Adds the covariance of the components' means to the mean of their covariances. */
    private static SymmetricMatrix withSpread(SymmetricMatrix within, List<Part> parts) {
        double[] mean = mean(parts);
        parts.forEach(part -> within.addOuterProduct(part.weight, Vectors.plus(part.mean, -1, mean)));
        return within;
    }

    @Override
    public double[] mean() {
        return mean(parts);
    }

    @Override
    public SymmetricMatrix covariance() {
        return kept.orElseGet(() -> covariance(pattern.get(), Progress.NONE));
    }

    @Override
    public SymmetricMatrix covariance(SparsePattern needed, Progress progress) {
        SparsePattern wider = pattern.get().union(needed);
        if (kept.isPresent() && wider.entries() == pattern.get().entries()) {
            return kept.get();
        }
        SymmetricMatrix known = latest;
        if (known != null
                && known.pattern().union(wider).entries() == known.pattern().entries()) {
            return known;
        }
        Function<Shape, ConstrainedGaussian> factoriser = factoriser(wider, progress);
        Map<Shape, Double> shares = new LinkedHashMap<>();
        parts.forEach(part -> shares.merge(part.shape, part.weight, Double::sum));
        List<Shape> shapes = List.copyOf(shares.keySet());
        SymmetricMatrix total = SymmetricMatrix.zeros(wider);
        for (int from = 0; from < shapes.size(); from += Parallel.threads()) {
            List<Shape> batch = shapes.subList(from, Math.min(shapes.size(), from + Parallel.threads()));
            List<SymmetricMatrix> own = Parallel.map(
                    batch.size(), k -> factoriser.apply(batch.get(k)).covariance());
            for (int k = 0; k < batch.size(); k++) {
                Vectors.addScaled(
                        total.values(),
                        shares.getOrDefault(batch.get(k), 0.0),
                        own.get(k).values());
            }
        }
        latest = withSpread(total, parts);
        return total;
    }

    @Override
    public Optional<EtaMixture> mixture(SparseRows rows, double[] variances) {
        return strata.map(known -> known.mixture(rows, variances));
    }

    @Override
    public Posterior rough() {
        if (isStored() || parts.stream().map(Part::shape).distinct().count() <= ROUGH_SHAPES) {
            return this;
        }
        // The components are split into runs of equal weight, and each run takes the shape of its middle.
        List<Part> sorted = parts.stream()
                .sorted(Comparator.comparingDouble(part -> StatUtils.sumSq(part.mean)))
                .toList();
        double[] reached =
                Vectors.cumulative(sorted.stream().mapToDouble(Part::weight).toArray());
        List<Part> merged = new ArrayList<>();
        for (int k = 0; k < reached.length; k++) {
            Part part = sorted.get(k);
            double middle =
                    (Math.min(ROUGH_SHAPES - 1, Math.floor(ROUGH_SHAPES * (reached[k] - part.weight / 2))) + 0.5)
                            / ROUGH_SHAPES;
            int chosen = IntStream.range(0, reached.length)
                    .filter(other -> reached[other] >= middle)
                    .findFirst()
                    .orElse(k);
            merged.add(new Part(part.weight, part.mean, sorted.get(chosen).shape, part.family));
        }
        return new GaussianMixture(prior, dataPattern, merged, kept, strata);
    }

    /** A field at sites predicts from more pairs than the fit holds, so storing those would save no work. */
    private boolean isStored() {
        return prior.blocks().stream()
                .noneMatch(
                        block -> block.term().isPresent() && block.precision().isEntrywise());
    }

    @Override
    public Companion beside(ToDoubleFunction<double[]> function) {
        double[] values = parts.stream().map(Part::family).mapToDouble(function).toArray();
        double average =
                Vectors.dot(values, parts.stream().mapToDouble(Part::weight).toArray());
        double[] cross = new double[dataPattern.size()];
        double variance = 0;
        for (int k = 0; k < values.length; k++) {
            Vectors.addScaled(cross, parts.get(k).weight * (values[k] - average), parts.get(k).mean);
            variance += parts.get(k).weight * Math.pow(values[k] - average, 2);
        }
        return new Companion(average, variance, cross);
    }

    @Override
    public List<Joint> examples(int count, long seed, Progress progress) {
        return drawJointly(count, seed, (joint, random) -> joint, progress);
    }

    @Override
    public <T> List<T> draw(int count, long seed, BiFunction<double[], RandomGenerator, T> use, Progress progress) {
        return drawJointly(count, seed, (joint, random) -> use.apply(joint.latent(), random), progress);
    }

    /** Draws are shared among the components in proportion to their weights, each with a random stream of its own. */
    private <T> List<T> drawJointly(
            int count, long seed, BiFunction<Joint, RandomGenerator, T> use, Progress progress) {
        Function<Shape, ConstrainedGaussian> factoriser = factoriser(pattern.get(), progress);
        SplittableRandom root = new SplittableRandom(seed);
        List<T> results = new ArrayList<>();
        double reached = 0;
        for (int k = 0; k < parts.size(); k++) {
            Part part = parts.get(k);
            reached += part.weight;
            long share = (k == parts.size() - 1 ? count : Math.round(reached * count)) - results.size();
            if (share > 0) {
                ConstrainedGaussian gaussian = factoriser.apply(part.shape);
                List<SplittableRandom> streams =
                        Stream.generate(root::split).limit(share).toList();
                results.addAll(Parallel.map(streams.size(), d -> {
                    progress.checkCancelled();
                    return use.apply(
                            new Joint(Vectors.plus(part.mean, 1, gaussian.sample(streams.get(d))), part.family),
                            streams.get(d));
                }));
                progress.report((double) results.size() / count, "Drawing from the posterior");
            }
        }
        return results;
    }

    private Function<Shape, ConstrainedGaussian> factoriser(SparsePattern pairs, Progress progress) {
        SymbolicCholesky symbolic = new SymbolicCholesky(pairs);
        Memory.require(
                8.0 * symbolic.storedEntries() * 2 * Parallel.threads(),
                "This prediction",
                "predict fewer targets at once");
        Function<double[], SymmetricMatrix> assembler = prior.assembler(pairs);
        int[] dataPlaces = pairs.locate(dataPattern, 0);
        return shape -> {
            progress.checkCancelled();
            SymmetricMatrix precision = assembler.apply(prior.weights(shape.priorSettings));
            precision.addAt(dataPlaces, 1, shape.dataPrecision);
            return new ConstrainedGaussian(symbolic, prior.constraints()).factor(precision.values());
        };
    }

    @Override
    public JsonObject toJson() {
        List<JsonObject> written = new ArrayList<>();
        for (Part part : parts) {
            JsonObject own = new JsonObject()
                    .put("weight", part.weight)
                    .pack("mean", part.mean)
                    .pack("family", part.family);
            if (written.isEmpty() || !part.shape.equals(parts.get(0).shape)) {
                own.pack("priorWeights", part.shape.priorSettings).pack("dataPrecision", part.shape.dataPrecision);
            }
            written.add(own);
        }
        JsonObject json = new JsonObject()
                .put("type", TYPE)
                .put("prior", prior.toJson())
                .put("dataPattern", dataPattern.toJson())
                .put("components", written);

        strata.ifPresent(known -> json.put("strata", known.toJson()));
        kept.filter(covariance -> isStored()).ifPresent(covariance -> json.put("covariance", covariance.toJson()));
        return json;
    }

    /** A component with no precision of its own has the first's. */
    static GaussianMixture fromJson(JsonObject json, List<Basis> bases) {
        List<Part> parts = new ArrayList<>();
        for (JsonObject part : json.objects("components")) {
            Shape shape = parts.isEmpty() || part.has("dataPrecision")
                    ? new Shape(part.packedDoubles("priorWeights"), part.packedDoubles("dataPrecision"))
                    : parts.get(0).shape;
            parts.add(new Part(part.number("weight"), part.packedDoubles("mean"), shape, part.packedDoubles("family")));
        }
        if (!(Math.abs(parts.stream().mapToDouble(Part::weight).sum() - 1) < 1e-9)) {
            throw new InputException("the weights of its components do not sum to one");
        }
        return new GaussianMixture(
                PriorStructure.fromJson(json.object("prior"), bases),
                SparsePattern.fromJson(json.object("dataPattern")),
                parts,
                json.find("covariance").map(SymmetricMatrix::fromJson),
                json.has("strata")
                        ? Optional.of(Strata.fromJson(json.objects("strata"), parts.get(0).mean.length))
                        : Optional.empty());
    }
}
