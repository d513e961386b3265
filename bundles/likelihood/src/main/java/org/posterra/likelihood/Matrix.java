package org.posterra.likelihood;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** A dense matrix whose operations, on EJML, give new ones, so that formulas read as they are written. */
record Matrix(DMatrixRMaj matrix) {
    static Matrix column(double[] values) {
        return new Matrix(DMatrixRMaj.wrap(values.length, 1, values));
    }

    static Matrix of(int rows, int columns, SymmetricMatrix.Entry entry) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
        Arrays.setAll(matrix.data, k -> entry.at(k / columns, k % columns));
        return new Matrix(matrix);
    }

    Matrix times(Matrix other) {
        DMatrixRMaj product = new DMatrixRMaj(matrix.numRows, other.matrix.numCols);
        if (product.getNumElements() > 0) {
            CommonOps_DDRM.mult(matrix, other.matrix, product);
        }
        return new Matrix(product);
    }

    Matrix plus(Matrix other) {
        return new Matrix(
                DMatrixRMaj.wrap(matrix.numRows, matrix.numCols, Vectors.plus(matrix.data, 1, other.matrix.data)));
    }

    Matrix transpose() {
        return new Matrix(CommonOps_DDRM.transpose(matrix, null));
    }

    /** Of a positive definite matrix. */
    Matrix inverse() {
        DMatrixRMaj inverse = new DMatrixRMaj(matrix.numRows, matrix.numRows);
        if (!CommonOps_DDRM.invertSPD(matrix, inverse)) {
            throw new NotPositiveDefiniteException("a dense covariance");
        }
        return new Matrix(inverse);
    }

    double logDeterminant() {
        return DenseCholesky.of(rows()).logDeterminant();
    }

    double trace() {
        return CommonOps_DDRM.trace(matrix);
    }

    /** The trace of the product. */
    double traceWith(Matrix other) {
        return Vectors.dot(matrix.data, other.transpose().matrix.data);
    }

    double[] flat() {
        return matrix.data;
    }

    double[][] rows() {
        return Vectors.split(matrix.data, matrix.numRows);
    }
}
