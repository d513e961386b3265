package org.posterra.model.coding;

import java.util.stream.IntStream;
import org.posterra.model.data.Support;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The log of a row's mean over its {@link Support}, log of the sum of a_j exp(eta_j), as a linear function of the cells' etas:
 * the sum of q_j eta_j plus a shift, where q is the cells' shares of the mean. It is exact at the etas that it is taken about.
 *
 * @param shift less the log of the row's total weight
 */
public record Aggregation(SparseRows shares, double[] shift) {
    /** About a constant rate. */
    public static Aggregation flat(Support support) {
        return about(support, new double[support.weights().length]);
    }

    public static Aggregation about(Support support, double[] eta) {
        int[] starts = support.starts();
        SparseRows.Builder shares = new SparseRows.Builder(eta.length);
        double[] shift = Vectors.scaled(support.logTotals(), -1);
        for (int row = 0; row < shift.length; row++) {
            double[] logs = IntStream.range(starts[row], starts[row + 1])
                    .mapToDouble(j -> eta[j] + Math.log(support.weights()[j]))
                    .toArray();
            double total = logs.length == 0 ? Double.NaN : Vectors.logSumExp(logs);
            shift[row] += total;
            for (int k = 0; k < logs.length; k++) {
                double share = Math.exp(logs[k] - total);
                shares.add(starts[row] + k, share);
                shift[row] -= share * eta[starts[row] + k];
            }
            shares.endRow();
        }
        return new Aggregation(shares.build(), shift);
    }

    /**
     * Half the variance that effects have within each row, by which their unknown detail raises its mean.
     *
     * @param effects each cell's loadings on them
     */
    public double[] unevenness(SparseRows effects, SymmetricMatrix covariance) {
        return Vectors.map(
                shares.times(effects.quadraticForms(covariance)),
                shares.times(effects).quadraticForms(covariance),
                (ofCells, ofMean) -> (ofCells - ofMean) / 2);
    }

    public Aggregation raised(double[] more) {
        return new Aggregation(shares, Vectors.plus(shift, 1, more));
    }

    /** What the log likelihood's second derivatives in some coefficients lose by the linearisation, given its slope in each row. */
    public double[][] lostBend(SparseRows columns, double[] slopes) {
        SymmetricMatrix ofCells = columns.gram(shares.transposeTimes(slopes));
        SymmetricMatrix ofMeans = shares.times(columns).gram(slopes);
        return IntStream.range(0, columns.columns())
                .mapToObj(i -> IntStream.range(0, columns.columns())
                        .mapToDouble(j -> entry(ofCells, i, j) - entry(ofMeans, i, j))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double entry(SymmetricMatrix matrix, int i, int j) {
        return matrix.pattern().find(i, j) < 0 ? 0 : matrix.get(i, j);
    }
}
