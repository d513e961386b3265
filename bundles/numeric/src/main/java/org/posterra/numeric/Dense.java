package org.posterra.numeric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Small dense matrices, as arrays of rows, on EJML. */
public final class Dense {
    private Dense() {}

    /** Eigenvalues, ascending, each with its unit vector. A vector's largest element is positive. */
    public record Eigen(double[] values, double[][] vectors) {
        /** The matrix with these vectors and {@code function} of each value. */
        public double[][] rebuild(DoubleUnaryOperator function) {
            double[][] matrix = new double[values.length][values.length];
            for (int k = 0; k < values.length; k++) {
                for (int i = 0; i < values.length; i++) {
                    Vectors.addScaled(matrix[i], function.applyAsDouble(values[k]) * vectors[k][i], vectors[k]);
                }
            }
            return matrix;
        }
    }

    public static Eigen eigen(double[][] symmetric) {
        int size = symmetric.length;
        if (size == 0) {
            return new Eigen(new double[0], new double[0][]);
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(new DMatrixRMaj(symmetric))) {
            throw new ArithmeticException("The eigenvalue iteration did not converge");
        }
        List<Integer> ascending = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real))
                .toList();
        double[] values = new double[size];
        double[][] vectors = new double[size][];
        for (int k = 0; k < size; k++) {
            values[k] = eigen.getEigenvalue(ascending.get(k)).real;
            double[] vector = Arrays.copyOf(eigen.getEigenVector(ascending.get(k)).data, size);
            boolean flip = Arrays.stream(vector).max().orElseThrow() < Vectors.largest(vector);
            vectors[k] = Vectors.scaled(vector, flip ? -1 : 1);
        }
        return new Eigen(values, vectors);
    }

    /** The x with A x = b; by least squares if A has more rows than columns. */
    public static double[] solve(double[][] a, double[] b) {
        DMatrixRMaj x = new DMatrixRMaj(a[0].length, 1);
        if (!CommonOps_DDRM.solve(new DMatrixRMaj(a), new DMatrixRMaj(b), x)) {
            throw new ArithmeticException("The matrix is singular");
        }
        return x.data;
    }

    /** log |A| of a positive definite matrix. */
    public static double logDeterminant(double[][] symmetric) {
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(symmetric.length, true);
        if (!cholesky.decompose(new DMatrixRMaj(symmetric))) {
            throw new ArithmeticException("The matrix is not positive definite");
        }
        DMatrixRMaj lower = cholesky.getT(null);
        return 2
                * IntStream.range(0, symmetric.length)
                        .mapToDouble(i -> Math.log(lower.get(i, i)))
                        .sum();
    }

    public static double[] times(double[][] a, double[] x) {
        return Arrays.stream(a).mapToDouble(row -> Vectors.dot(x, row)).toArray();
    }

    /** The inverse of a positive definite matrix. */
    public static double[][] inverse(double[][] symmetric) {
        DenseCholesky factor = DenseCholesky.of(symmetric);
        double[][] inverse = new double[symmetric.length][symmetric.length];
        for (int i = 0; i < inverse.length; i++) {
            inverse[i][i] = 1;
            factor.backward(factor.forward(inverse[i]));
        }
        return inverse;
    }

    /** A S A', where S is symmetric. */
    public static double[][] sandwich(double[][] a, double[][] s) {
        return Arrays.stream(a).map(row -> times(a, times(s, row))).toArray(double[][]::new);
    }
}
