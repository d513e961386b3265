package org.posterra.model.term;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.locationtech.jts.geom.Geometry;
import org.posterra.model.data.Table;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;

/** The basis of a field that can be predicted at any place, however far from the data. */
public interface ContinuousBasis extends Basis {
    /** Rasters are clipped to it, and targets outside it are counted. */
    Geometry studyArea();

    /** The places of the nodes that rows load on. */
    Sites places();

    /** The pairs of nodes that one place can join, if the prior's pattern lacks any. If it is {@link Temporal}, of one period. */
    Optional<SparsePattern> pairs();

    /** The area of the least feature that it shows. */
    double detail();

    /** The variance of a weighted sum of what the encoder adds by {@link Loadings#addVariance}. */
    double varianceOfSum(Sites places, double[] weights);

    /** The same for the rows of a table, which may say more than where they are. */
    default double varianceOfSum(Table rows, double[] weights) {
        return varianceOfSum(rows.sites(), weights);
    }

    /** Joint draws at some places of what the encoder adds by {@link Loadings#addVariance}, in its standard deviations; empty if not known. */
    default Optional<Function<RandomGenerator, double[]>> scatter(Sites places) {
        return Optional.empty();
    }

    /** Its term's prior, so that a model file need hold only the hyperparameters. */
    Precision precision();

    /** The same, for predicting from a posterior in which its nodes begin at {@code start}. */
    ContinuousBasis given(Supplier<double[]> mean, Supplier<SymmetricMatrix> covariance, int start);

    @Override
    default List<String> attributes() {
        return List.of();
    }

    @Override
    default boolean isSpatial() {
        return true;
    }
}
