package org.posterra.numeric.sampling;

import java.util.List;
import java.util.stream.IntStream;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Vectors;

/** The mean and covariance of some draws, as a change of coordinates that makes them standard. */
public record Cloud(double[] mean, DenseCholesky root) {
    /** With few draws for their dimensions the correlations are shrunk a little, so that the matrix is still usable. */
    public static Cloud of(List<double[]> draws) {
        int size = draws.get(0).length;
        double[] mean = new double[size];
        draws.forEach(draw -> Vectors.addScaled(mean, 1.0 / draws.size(), draw));
        double[][] covariance = new double[size][size];
        for (double[] draw : draws) {
            double[] gap = Vectors.plus(draw, -1, mean);
            IntStream.range(0, size).forEach(i -> Vectors.addScaled(covariance[i], gap[i] / draws.size(), gap));
        }
        IntStream.range(0, size)
                .forEach(i -> covariance[i][i] =
                        covariance[i][i] * (1 + (draws.size() < 15 * size ? 0.5 * size / draws.size() : 1e-9)) + 1e-14);
        return new Cloud(mean, DenseCholesky.of(covariance));
    }

    public double[] standardise(double[] x) {
        return root.forward(Vectors.plus(x, -1, mean));
    }

    public double[] restore(double[] standard) {
        return Vectors.plus(mean, 1, root.times(standard));
    }
}
