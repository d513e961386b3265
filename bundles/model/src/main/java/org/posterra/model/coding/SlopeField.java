package org.posterra.model.coding;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.locationtech.jts.geom.Geometry;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Precision;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;

/** A slope that has a value at every place. */
final class SlopeField extends SlopeBasis implements ContinuousBasis {
    private final ContinuousBasis field;

    SlopeField(ContinuousBasis field, Expression covariate, double centre) {
        super(field, covariate, centre);
        this.field = field;
    }

    @Override
    public Geometry studyArea() {
        return field.studyArea();
    }

    @Override
    public Sites places() {
        return field.places();
    }

    @Override
    public Optional<SparsePattern> pairs() {
        return field.pairs();
    }

    @Override
    public Optional<Function<RandomGenerator, double[]>> scatter(Sites places) {
        return field.scatter(places);
    }

    @Override
    public double detail() {
        return field.detail();
    }

    /** For a covariate of one. */
    @Override
    public double varianceOfSum(Sites places, double[] weights) {
        return field.varianceOfSum(places, weights);
    }

    @Override
    public double varianceOfSum(Table rows, double[] weights) {
        return field.varianceOfSum(
                rows, Vectors.map(weights, factors(rows), (weight, factor) -> weight == 0 ? 0 : weight * factor));
    }

    @Override
    public Precision precision() {
        return field.precision();
    }

    @Override
    public ContinuousBasis given(Supplier<double[]> mean, Supplier<SymmetricMatrix> covariance, int start) {
        return (ContinuousBasis) with(field.given(mean, covariance, start));
    }
}
