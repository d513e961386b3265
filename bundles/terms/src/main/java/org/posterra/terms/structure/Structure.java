package org.posterra.terms.structure;

import java.util.stream.IntStream;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A precision matrix for sigma = 1. An intrinsic one is scaled so that the geometric mean of its marginal variances is
 * one (Sørbye and Rue 2014); then sigma means the same whatever the number of nodes.
 *
 * @param logUnitDeterminant of the matrix, on the subspace where it is proper
 * @param nullSpace rows that rule out the other directions
 * @param rank the dimension of that subspace
 * @param scale the factor by which the plain matrix was multiplied
 */
public record Structure(
        SymmetricMatrix matrix, double logUnitDeterminant, SparseRows nullSpace, int rank, double scale) {
    public static Structure independent(int size) {
        return new Structure(SymmetricMatrix.identity(size), 0, SparseRows.empty(size), size, 1);
    }

    /** The rows of {@code nullSpace} must rule out every null direction, and each must begin at a node of its own. */
    public static Structure intrinsic(SymmetricMatrix plain, SparseRows nullSpace, boolean scaled) {
        int size = plain.size();
        int rank = size - nullSpace.rows();
        ConstrainedGaussian field =
                new ConstrainedGaussian(new SymbolicCholesky(plain.pattern()), nullSpace).factor(plain.values());
        double logScale = 0;
        if (scaled) {
            SymmetricMatrix covariance = field.covariance();
            logScale = IntStream.range(0, size)
                            .mapToDouble(node -> Math.log(covariance.get(node, node)))
                            .sum()
                    / size;
        }
        SymmetricMatrix matrix =
                new SymmetricMatrix(plain.pattern(), Vectors.scaled(plain.values(), Math.exp(logScale)));
        return new Structure(matrix, field.logDeterminant() + rank * logScale, nullSpace, rank, Math.exp(logScale));
    }

    /** Each node's variance, on the subspace. */
    public double[] variances() {
        return variances(matrix, nullSpace);
    }

    /** The same for any precision. */
    public static double[] variances(SymmetricMatrix precision, SparseRows nullSpace) {
        SymmetricMatrix covariance = new ConstrainedGaussian(new SymbolicCholesky(precision.pattern()), nullSpace)
                .factor(precision.values())
                .covariance();
        return IntStream.range(0, precision.size())
                .mapToDouble(node -> covariance.get(node, node))
                .toArray();
    }

    /** The log determinant of the matrix times exp(logWeight). */
    public double logDeterminant(double logWeight) {
        return logUnitDeterminant + rank * logWeight;
    }

    /** A builder whose first row says that all the nodes sum to zero. */
    public static SparseRows.Builder sumToZero(int size) {
        SparseRows.Builder rows = new SparseRows.Builder(size);
        IntStream.range(0, size).forEach(node -> rows.add(node, 1));
        return rows.endRow();
    }

    /** D'D, where each row of D is the stencil laid on successive nodes. */
    public static SymmetricMatrix penalty(int size, double... stencil) {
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
