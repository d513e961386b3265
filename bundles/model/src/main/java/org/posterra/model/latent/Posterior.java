package org.posterra.model.latent;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Basis;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The joint posterior of the latent vector, with the hyperparameters integrated out. Safe for several threads. */
public interface Posterior {
    double[] mean();

    /** The covariances that cost nothing: at least those between nodes that share an observation or a triangle. */
    SymmetricMatrix covariance();

    /** The covariances on a pattern that contains both {@code needed} and that of {@link #covariance()}. */
    SymmetricMatrix covariance(SparsePattern needed, Progress progress);

    /** The shape of the linear predictors of some rows, given their variances; empty if they are taken as normal. */
    default Optional<EtaMixture> mixture(SparseRows rows, double[] variances) {
        return Optional.empty();
    }

    /** The same mean, with covariances that are cheaper to extend and good enough for a small picture. */
    default Posterior rough() {
        return this;
    }

    /** The results of {@code use} on {@code count} joint draws. It is called from several threads, with each draw's own random stream. */
    <T> List<T> draw(int count, long seed, BiFunction<double[], RandomGenerator, T> use, Progress progress);

    /** A function of the family's parameters, on their internal scale, as it varies with the latent vector. */
    Companion beside(ToDoubleFunction<double[]> function);

    /** A few joint draws of the latent vector and the family's parameters; for a point estimate, just that. */
    List<Joint> examples(int count, long seed, Progress progress);

    /** The moments of a number, with its covariance with each node. */
    record Companion(double mean, double variance, double[] covariance) {}

    /** A latent vector and the family's parameters. */
    record Joint(double[] latent, double[] family) {}

    JsonObject toJson();

    /** The bases are those of its terms. */
    static Posterior fromJson(JsonObject json, List<Basis> bases) {
        return switch (json.text("type")) {
            case GaussianMixture.TYPE -> GaussianMixture.fromJson(json, bases);
            case Draws.TYPE -> Draws.fromJson(json);
            case Wald.TYPE -> Wald.fromJson(json);
            default ->
                throw new InputException("its posterior is of an unknown type, " + Words.quote(json.text("type")));
        };
    }
}
