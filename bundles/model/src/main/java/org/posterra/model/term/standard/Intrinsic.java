package org.posterra.model.term.standard;

import java.util.stream.IntStream;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * An intrinsic structure matrix that sums to zero, scaled so that the geometric mean of its marginal variances is one
 * (Sørbye and Rue 2014). Then sigma means the same whatever the number of nodes.
 *
 * @param scale the factor by which the plain matrix was multiplied
 */
record Intrinsic(SymmetricMatrix matrix, SparseRows constraints, double logDeterminant, double scale) {
    /** For a connected structure whose only null direction is the constant. */
    static Intrinsic of(SymmetricMatrix plain, boolean scaled) {
        int size = plain.size();
        SparseRows.Builder sum = new SparseRows.Builder(size);
        IntStream.range(0, size).forEach(node -> sum.add(node, 1));
        SparseRows constraints = sum.endRow().build();
        ConstrainedGaussian field =
                new ConstrainedGaussian(new SymbolicCholesky(plain.pattern()), constraints).factor(plain.values());
        double logScale = 0;
        if (scaled) {
            SymmetricMatrix covariance = field.covariance();
            logScale = IntStream.range(0, size)
                            .mapToDouble(node -> Math.log(covariance.get(node, node)))
                            .sum()
                    / size;
        }
        return new Intrinsic(
                new SymmetricMatrix(plain.pattern(), Vectors.scaled(plain.values(), Math.exp(logScale))),
                constraints,
                field.logDeterminant() + (size - 1) * logScale,
                Math.exp(logScale));
    }

    /** D'D, where each row of D is the stencil laid on successive nodes. */
    static SymmetricMatrix penalty(int size, double... stencil) {
        SparseRows.Builder rows = new SparseRows.Builder(size);
        for (int first = 0; first + stencil.length <= size; first++) {
            for (int k = 0; k < stencil.length; k++) {
                rows.add(first + k, stencil[k]);
            }
            rows.endRow();
        }
        return rows.build().gram();
    }
}
