package org.posterra.model.term.standard;

import java.util.List;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A term with precision R / sigma^2 for one fixed matrix R.
 *
 * @param logUnitDeterminant log |R| on the subspace of the constraints
 */
record ScaledTerm(
        Basis basis, Hyperparameter sigma, SymmetricMatrix unit, SparseRows constraints, double logUnitDeterminant)
        implements Term {
    @Override
    public List<Hyperparameter> hyperparameters() {
        return List.of(sigma);
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(unit);
    }

    @Override
    public double[] weights(double[] theta) {
        return new double[] {Math.exp(-2 * theta[0])};
    }

    @Override
    public double logDeterminant(double[] theta) {
        return logUnitDeterminant - 2 * theta[0] * (unit.size() - constraints.rows());
    }
}
