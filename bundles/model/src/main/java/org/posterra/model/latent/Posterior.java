package org.posterra.model.latent;

import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The joint posterior of the latent vector, with the hyperparameters integrated out. Safe for several threads. */
public interface Posterior {
    double[] mean();

    /** The covariances that cost nothing: at least those between nodes that share an observation or a triangle. */
    SymmetricMatrix covariance();

    /** The covariances on a pattern that contains both {@code needed} and that of {@link #covariance()}. */
    SymmetricMatrix covariance(SparsePattern needed, Progress progress);

    /** The results of {@code use} on {@code count} joint draws. It is called from several threads, with each draw's own random stream. */
    <T> List<T> draw(int count, long seed, BiFunction<double[], RandomGenerator, T> use, Progress progress);

    JsonObject toJson();
}
