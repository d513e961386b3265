package org.posterra.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;

/**
 * The covariance of an estimate that solves U = 0, A^-1 Var(U) A^-T, where A is minus the expected derivative of U
 * (Godambe 1960). Under the pseudo-data's model, r = z - H beta ~ N(0, R), each method's U is B'r for beta and a
 * quadratic form r'G r / 2 for each of the other two, so both matrices have closed forms.
 */
final class Sandwich {
    private final Glmm glmm;
    private final double[] noise;
    private final Matrix design;
    private final Matrix total;
    private final Matrix inverse;

    /** The derivatives of S in the log range and in log sigma. */
    private final List<Matrix> slopes;

    private final DMatrixRMaj prior;

    Sandwich(Glmm glmm, double[] parameters, JointMode mode) {
        this.glmm = glmm;
        int size = glmm.size();
        noise = mode.data().noise();
        design = new Matrix(glmm.design());
        DMatrixRMaj[] matrices = glmm.matrices(parameters);
        prior = matrices[0];
        total = Matrix.of(size, size, (i, j) -> prior.get(i, j) + (i == j ? noise[i] : 0));
        inverse = Matrix.of(size, size, mode.inverse()::get);
        slopes = List.of(new Matrix(matrices[1]), Matrix.of(size, size, (i, j) -> 2 * prior.get(i, j)));
    }

    /** For the full likelihood, where it is the inverse of the expected information. */
    double[][] ofLikelihood() {
        return covariance(
                inverse.times(design),
                slopes.stream()
                        .map(slope -> inverse.times(slope).times(inverse))
                        .toList());
    }

    /** For pairs whose moments come from their own responses. */
    double[][] ofOwnPairs(Pairs pairs) {
        List<Matrix> sums = overPairs(pairs, noise);
        return covariance(sums.get(0).times(design), sums.subList(1, 3));
    }

    /** For pairs whose moments come from all the data, where the mean residual of x is T r with T = I - P R^-1. */
    double[][] ofSharedPairs(Pairs pairs) {
        List<Matrix> sums = overPairs(pairs, new double[noise.length]);
        Matrix smoother = Matrix.of(
                noise.length,
                noise.length,
                (i, j) -> (i == j ? 1 : 0) - noise[i] * inverse.matrix().get(i, j));
        Matrix transposed = smoother.transpose();
        return covariance(
                transposed.times(sums.get(0).times(design)),
                sums.subList(1, 3).stream()
                        .map(form -> transposed.times(form).times(smoother))
                        .toList());
    }

    /** With C a pair's S plus the given noises: the sums over pairs of C^-1, and of C^-1 S' C^-1 for each slope S'. */
    private List<Matrix> overPairs(Pairs pairs, double[] added) {
        List<DMatrixRMaj> sums = Stream.generate(() -> new DMatrixRMaj(noise.length, noise.length))
                .limit(3)
                .toList();
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.first()[p];
            int j = pairs.second()[p];
            double determinant =
                    (prior.get(i, i) + added[i]) * (prior.get(j, j) + added[j]) - prior.get(i, j) * prior.get(i, j);
            double a = (prior.get(j, j) + added[j]) / determinant;
            double b = -prior.get(i, j) / determinant;
            double c = (prior.get(i, i) + added[i]) / determinant;
            add(sums.get(0), i, j, a, b, c);
            for (int k = 0; k < 2; k++) {
                double own = slopes.get(k).matrix().get(i, i);
                double cross = slopes.get(k).matrix().get(i, j);
                add(
                        sums.get(k + 1),
                        i,
                        j,
                        own * (a * a + b * b) + 2 * cross * a * b,
                        own * b * (a + c) + cross * (a * c + b * b),
                        own * (b * b + c * c) + 2 * cross * b * c);
            }
        }
        return sums.stream().map(Matrix::new).toList();
    }

    private static void add(DMatrixRMaj sum, int i, int j, double first, double between, double second) {
        sum.add(i, i, first);
        sum.add(i, j, between);
        sum.add(j, i, between);
        sum.add(j, j, second);
    }

    private double[][] covariance(Matrix linear, List<Matrix> forms) {
        int count = glmm.coefficients();
        double[][] sensitivity = new double[count + 2][count + 2];
        double[][] variability = new double[count + 2][count + 2];
        double[][] withDesign = linear.transpose().times(design).rows();
        double[][] withItself = linear.transpose().times(total.times(linear)).rows();
        for (int k = 0; k < count; k++) {
            System.arraycopy(withDesign[k], 0, sensitivity[k], 0, count);
            System.arraycopy(withItself[k], 0, variability[k], 0, count);
        }
        List<Matrix> spread = forms.stream().map(form -> form.times(total)).toList();
        for (int j = 0; j < 2; j++) {
            for (int k = 0; k < 2; k++) {
                sensitivity[count + j][count + k] = forms.get(j).traceWith(slopes.get(k)) / 2;
                variability[count + j][count + k] = spread.get(j).traceWith(spread.get(k)) / 2;
            }
        }
        return of(sensitivity, variability);
    }

    /** A direction that the score does not feel gets an enormous variance, and not a zero. */
    static double[][] of(double[][] sensitivity, double[][] variability) {
        double floor = 1e-10 * Vectors.largest(Vectors.flatten(sensitivity));
        double[][] safe = Arrays.stream(variability).map(double[]::clone).toArray(double[][]::new);
        DMatrixRMaj bread = new DMatrixRMaj(sensitivity);
        for (int k = 0; k < safe.length; k++) {
            bread.add(k, k, floor);
            safe[k][k] += floor;
        }
        CommonOps_DDRM.invert(bread);
        return Dense.sandwich(new Matrix(bread).rows(), safe);
    }
}
