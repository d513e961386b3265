package org.posterra.numeric.cholesky;

/**
 * The entries of Z = A^-1 on the pattern of the factor, from the last supernode to the first, by the recurrence of
 * Takahashi, Fagan and Chin (1973): Z_ij = (delta_ij / L_jj - sum over k > j of Z_ik L_kj) / L_jj.
 *
 * <p>Only a supernode's descendants read its columns of Z. So those of the top supernodes are stored, and within a
 * subtree just those on the path to the current supernode.
 */
final class SelectedInverse {
    private final SymbolicCholesky symbolic;
    private final Spares<SupernodeInverter> inverters;

    SelectedInverse(SymbolicCholesky symbolic, double[][] factor) {
        this.symbolic = symbolic;
        double[][] inverse = new double[factor.length][];
        for (int j : symbolic.topColumns) {
            inverse[j] = new double[factor[j].length];
        }
        inverters = new Spares<>(() -> new SupernodeInverter(symbolic, factor, inverse));
    }

    /** Puts Z on the pattern of A into {@code values}. */
    void compute(double[] values) {
        Completion completion = new Completion(symbolic.rows.length);
        symbolic.schedule.downwards(
                completion,
                (from, to) -> inverters.lend(inverter -> {
                    for (int s = to - 1; s >= from; s--) {
                        inverter.invert(s, values, completion);
                    }
                }));
    }
}
