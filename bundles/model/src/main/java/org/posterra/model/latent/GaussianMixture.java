package org.posterra.model.latent;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A posterior that is a mixture of Gaussians with sparse precisions, one for each value of the hyperparameters. The
 * covariances that maps need are kept; any others, and joint draws, come from factorising the components again.
 *
 * @param dataPattern the pattern of A'A
 * @param covariance of the whole mixture
 */
public record GaussianMixture(
        PriorStructure prior, SparsePattern dataPattern, List<Part> parts, SymmetricMatrix covariance)
        implements Posterior {
    static final String TYPE = "gaussianMixture";

    /**
     * One component, whose precision is the prior's plus the data's.
     *
     * @param priorWeights the weight of each block of the prior
     * @param dataPrecision A'WA, on the data pattern
     * @param family the family's parameters
     */
    public record Part(double weight, double[] mean, double[] priorWeights, double[] dataPrecision, double[] family) {}

    /** From components whose weights sum to one, and their covariances on a common pattern. */
    public static GaussianMixture of(
            PriorStructure prior, SparsePattern dataPattern, List<Part> parts, List<SymmetricMatrix> covariances) {
        SymmetricMatrix total = SymmetricMatrix.zeros(covariances.get(0).pattern());
        double[] mean = mean(parts);
        for (int k = 0; k < parts.size(); k++) {
            addPart(total, parts.get(k), covariances.get(k), mean);
        }
        return new GaussianMixture(prior, dataPattern, parts, total);
    }

    private static double[] mean(List<Part> parts) {
        double[] mean = new double[parts.get(0).mean.length];
        parts.forEach(part -> Vectors.addScaled(mean, part.weight, part.mean));
        return mean;
    }

    /** The law of total covariance. */
    private static void addPart(SymmetricMatrix total, Part part, SymmetricMatrix own, double[] mean) {
        Vectors.addScaled(total.values(), part.weight, own.values());
        total.addOuterProduct(part.weight, Vectors.plus(part.mean, -1, mean));
    }

    @Override
    public double[] mean() {
        return mean(parts);
    }

    @Override
    public SymmetricMatrix covariance(SparsePattern needed, Progress progress) {
        SparsePattern wider = covariance.pattern().union(needed);
        if (wider.entries() == covariance.pattern().entries()) {
            return covariance;
        }
        Function<Part, ConstrainedGaussian> factoriser = factoriser(wider, progress);
        SymmetricMatrix total = SymmetricMatrix.zeros(wider);
        double[] mean = mean();
        for (int from = 0; from < parts.size(); from += Parallel.threads()) {
            List<Part> batch = parts.subList(from, Math.min(parts.size(), from + Parallel.threads()));
            List<SymmetricMatrix> own = Parallel.map(
                    batch.size(), k -> factoriser.apply(batch.get(k)).covariance());
            IntStream.range(0, batch.size()).forEach(k -> addPart(total, batch.get(k), own.get(k), mean));
        }
        return total;
    }

    @Override
    public Companion beside(ToDoubleFunction<double[]> function) {
        double[] values = parts.stream().map(Part::family).mapToDouble(function).toArray();
        double average =
                Vectors.dot(values, parts.stream().mapToDouble(Part::weight).toArray());
        double[] cross = new double[covariance.size()];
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
        Function<Part, ConstrainedGaussian> factoriser = factoriser(covariance.pattern(), progress);
        SplittableRandom root = new SplittableRandom(seed);
        List<T> results = new ArrayList<>();
        double reached = 0;
        for (int k = 0; k < parts.size(); k++) {
            Part part = parts.get(k);
            reached += part.weight;
            long share = (k == parts.size() - 1 ? count : Math.round(reached * count)) - results.size();
            if (share > 0) {
                ConstrainedGaussian gaussian = factoriser.apply(part);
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

    private Function<Part, ConstrainedGaussian> factoriser(SparsePattern pattern, Progress progress) {
        SymbolicCholesky symbolic = new SymbolicCholesky(pattern);
        Memory.require(
                8.0 * symbolic.storedEntries() * 2 * Parallel.threads(),
                "This prediction",
                "predict fewer targets at once");
        Function<double[], SymmetricMatrix> assembler = prior.assembler(pattern);
        int[] dataPlaces = pattern.locate(dataPattern, 0);
        return part -> {
            progress.checkCancelled();
            SymmetricMatrix precision = assembler.apply(part.priorWeights);
            precision.addAt(dataPlaces, 1, part.dataPrecision);
            return new ConstrainedGaussian(symbolic, prior.constraints()).factor(precision.values());
        };
    }

    @Override
    public JsonObject toJson() {
        List<JsonObject> written = parts.stream()
                .map(part -> new JsonObject()
                        .put("weight", part.weight)
                        .pack("mean", part.mean)
                        .pack("priorWeights", part.priorWeights)
                        .pack("dataPrecision", part.dataPrecision)
                        .pack("family", part.family))
                .toList();
        return new JsonObject()
                .put("type", TYPE)
                .put("prior", prior.toJson())
                .put("dataPattern", dataPattern.toJson())
                .put("components", written)
                .put("covariance", covariance.toJson());
    }

    public static GaussianMixture fromJson(JsonObject json) {

        List<Part> parts = json.objects("components").stream()
                .map(part -> new Part(
                        part.number("weight"),
                        part.packedDoubles("mean"),
                        part.packedDoubles("priorWeights"),
                        part.packedDoubles("dataPrecision"),
                        part.packedDoubles("family")))
                .toList();
        if (!(Math.abs(parts.stream().mapToDouble(Part::weight).sum() - 1) < 1e-9)) {
            throw new InputException("the weights of its components do not sum to one");
        }
        return new GaussianMixture(
                PriorStructure.fromJson(json.object("prior")),
                SparsePattern.fromJson(json.object("dataPattern")),
                parts,
                SymmetricMatrix.fromJson(json.object("covariance")));
    }
}
