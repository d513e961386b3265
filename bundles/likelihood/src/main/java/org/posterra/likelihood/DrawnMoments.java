package org.posterra.likelihood;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.StepSize;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The E step of MCEMG (Zhang 2002): E log N(x; H beta, S) over Metropolis-Hastings draws of x given the data.
 *
 * @param spread the draws' covariance
 */
record DrawnMoments(Glmm glmm, double[] mean, DMatrixRMaj spread) implements Expected {
    static final int DRAWS = 5000;

    private static final int WARM_UP = 500;

    /**
     * A proposal turns the standard scores under the Gaussian approximation through an angle towards fresh noise, which
     * leaves that approximation unchanged; so it is judged by the likelihood's departure from it alone.
     */
    static DrawnMoments of(Glmm glmm, JointMode mode, RandomGenerator random) {
        int size = glmm.size();
        SymmetricMatrix.Entry covariance = mode.covariance();
        DenseCholesky root = new DenseCholesky(size);
        IntStream.range(0, size).forEach(i -> Arrays.setAll(root.row(i), j -> covariance.at(i, j)));
        root.factor(size);
        Likelihood likelihood = glmm.likelihood();
        ToDoubleFunction<double[]> departure = gap -> {
            double[] x = Vectors.plus(mode.mean(), 1, gap);
            double sum = likelihood.total(Vectors.plus(x, 1, glmm.offset()));
            for (int i = 0; i < size; i++) {
                sum += Math.pow(x[i] - mode.data().z()[i], 2) / (2 * mode.data().noise()[i]);
            }
            return sum;
        };
        StepSize angle = new StepSize(0.8, Math.PI / 2, 0.3);
        double[] gap = new double[size];
        double current = departure.applyAsDouble(gap);
        double[] mean = new double[size];
        double[][] squares = new double[size][size];
        int stay = 0;
        for (int draw = -WARM_UP; draw <= DRAWS; draw++) {
            double[] trial = Vectors.plus(
                    Vectors.scaled(gap, Math.cos(angle.length())),
                    Math.sin(angle.length()),
                    root.times(Variates.normals(size, random)));
            double next = departure.applyAsDouble(trial);
            if (draw < 0) {
                angle.learn(next - current);
            }
            if (next - current > -random.nextExponential() || draw == DRAWS) {
                add(gap, (double) stay / DRAWS, mean, squares);
                gap = trial;
                current = next;
                stay = 0;
            }
            stay += draw >= 0 ? 1 : 0;
        }
        IntStream.range(0, size).forEach(i -> Vectors.addScaled(squares[i], -mean[i], mean));
        return new DrawnMoments(glmm, Vectors.plus(mode.mean(), 1, mean), new DMatrixRMaj(squares));
    }

    private static void add(double[] gap, double weight, double[] mean, double[][] squares) {
        Vectors.addScaled(mean, weight, gap);
        for (int i = 0; i < gap.length && weight > 0; i++) {
            Vectors.addScaled(squares[i], weight * gap[i], gap);
        }
    }

    private Matrix residual(double[] parameters) {
        return Matrix.column(Vectors.plus(mean, -1, glmm.trend(parameters)));
    }

    private Matrix second(double[] parameters) {
        Matrix residual = residual(parameters);
        return new Matrix(spread).plus(residual.times(residual.transpose()));
    }

    @Override
    public double value(double[] parameters) {
        try {
            Matrix covariance = new Matrix(glmm.matrices(parameters)[0]);
            return -(covariance.logDeterminant() + covariance.inverse().traceWith(second(parameters))) / 2;
        } catch (NotPositiveDefiniteException e) {
            return Double.NaN;
        }
    }

    /** With E the expected square of the residual and S' the derivative in the log range: A = S^-1 S', B = S^-1 E. */
    @Override
    public Local expand(double[] parameters) {
        DMatrixRMaj[] matrices = glmm.matrices(parameters);
        Matrix covariance = new Matrix(matrices[0]);
        Matrix inverse = covariance.inverse();
        Matrix a = inverse.times(new Matrix(matrices[1]));
        Matrix b = inverse.times(second(parameters));
        Matrix bend = inverse.times(new Matrix(matrices[2]));
        Matrix ab = a.times(b);
        Matrix design = new Matrix(glmm.design()).transpose();
        Matrix pull = inverse.times(residual(parameters));
        double[] byBeta = design.times(pull).flat();
        double[] withRange = design.times(a.times(pull)).flat();
        double[][] ofBeta = design.times(inverse).times(design.transpose()).rows();
        int count = byBeta.length;
        double[][] information = new double[count + 2][];
        Arrays.setAll(
                information,
                k -> k < count
                        ? Vectors.join(ofBeta[k], withRange[k], 2 * byBeta[k])
                        : k == count
                                ? Vectors.join(
                                        withRange,
                                        a.traceWith(ab) + (bend.trace() - a.traceWith(a) - bend.traceWith(b)) / 2,
                                        ab.trace())
                                : Vectors.join(Vectors.scaled(byBeta, 2), ab.trace(), 2 * b.trace()));
        return new Local(
                -(covariance.logDeterminant() + b.trace()) / 2,
                Vectors.join(byBeta, (ab.trace() - a.trace()) / 2, b.trace() - mean.length),
                information);
    }
}
