package org.posterra.terms.structure;

import java.util.List;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A term with precision R / sigma^2 for one fixed matrix R.
 *
 * @param constraints those that the model imposes, which may be fewer than R has null directions
 */
public record ScaledTerm(Basis basis, Hyperparameter sigma, Structure unit, SparseRows constraints) implements Term {
    @Override
    public List<Hyperparameter> hyperparameters() {
        return List.of(sigma);
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(unit.matrix());
    }

    @Override
    public double[] weights(double[] theta) {
        return new double[] {Math.exp(-2 * theta[0])};
    }

    @Override
    public double logDeterminant(double[] theta) {
        return unit.logDeterminant(-2 * theta[0]);
    }

    @Override
    public SparseRows properConstraints() {
        return unit.nullSpace();
    }
}
