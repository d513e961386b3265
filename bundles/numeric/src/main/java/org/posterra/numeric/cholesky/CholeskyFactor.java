package org.posterra.numeric.cholesky;

/**
 * P A P' = L L' by the left-looking supernodal method (Ng and Peyton 1993). The storage is reused by each call of
 * {@link #factor}; between such calls the other methods may be used from several threads. Large matrices use several
 * threads themselves, with the same result to the last bit.
 */
public final class CholeskyFactor {
    private final SymbolicCholesky symbolic;
    private final double[][] columns;
    private final TriangularSolver solver;
    private final Spares<SupernodeFactoriser> factorisers;
    private final Spares<SelectedInverse> inverses;

    public CholeskyFactor(SymbolicCholesky symbolic) {
        double[][] storage = symbolic.allocateColumns();
        this.symbolic = symbolic;
        columns = storage;
        solver = new TriangularSolver(symbolic, storage);
        factorisers = new Spares<>(() -> new SupernodeFactoriser(symbolic, storage));
        inverses = new Spares<>(() -> new SelectedInverse(symbolic, storage));
    }

    /**
     * Factorises the matrix with these values on the analysed pattern, leaving them unchanged.
     *
     * @throws NotPositiveDefiniteException after which this factor is unusable until the next call
     */
    public CholeskyFactor factor(double[] values) {
        Completion completion = new Completion(symbolic.rows.length);
        symbolic.schedule.upwards(
                completion,
                (from, to) -> factorisers.lend(factoriser -> {
                    for (int s = from; s < to; s++) {
                        factoriser.factor(s, values, completion);
                    }
                }));
        return this;
    }

    /** log |A|. */
    public double logDeterminant() {
        double sum = 0;
        for (int j = 0; j < columns.length; j++) {
            sum += Math.log(columns[j][j - symbolic.first[symbolic.supernodeOf[j]]]);
        }
        return 2 * sum;
    }

    /** The x with A x = b. */
    public double[] solve(double[] b) {
        return backward(whiten(b));
    }

    /** L^-1 P b: the transpose of {@link #correlate}. */
    public double[] whiten(double[] b) {
        double[] y = new double[b.length];
        for (int k = 0; k < y.length; k++) {
            y[k] = b[symbolic.order[k]];
        }
        solver.forward(y);
        return y;
    }

    /** P' L'^-1 z, which is a draw from N(0, A^-1) when z is standard normal. */
    public double[] correlate(double[] z) {
        return backward(z.clone());
    }

    /** The entries of A^-1 on the pattern of A. */
    public double[] selectedInverse() {
        double[] values = new double[symbolic.entry.length];
        inverses.lend(inverse -> inverse.compute(values));
        return values;
    }

    private double[] backward(double[] y) {
        solver.backward(y);
        double[] x = new double[y.length];
        for (int k = 0; k < y.length; k++) {
            x[symbolic.order[k]] = y[k];
        }
        return x;
    }
}
