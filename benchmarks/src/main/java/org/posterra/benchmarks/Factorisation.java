package org.posterra.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The SPDE precision of a triangulated square grid, with the 19 entries a row of a general mesh, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Fork(
        value = 1,
        jvmArgs = {"-Dposterra.threads=1", "-XX:+UseParallelGC", "-Xms3g"})
@Warmup(iterations = 3)
@Measurement(iterations = 7)
@SuppressWarnings("NullAway.Init") // JMH calls analyse first.
public class Factorisation {
    @Param({"90000", "250000"})
    public int nodes;

    private CholeskyFactor factor;
    private double[] values;

    @Setup
    public void analyse() {
        int side = (int) Math.round(Math.sqrt(nodes));
        double kappaSquared = 8 / Math.pow(side / 5.0, 2);
        int[][] steps = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}};
        SparseRows.Builder operator = new SparseRows.Builder(side * side);
        for (int node = 0; node < side * side; node++) {
            double diagonal = kappaSquared;
            for (int[] step : steps) {
                int column = node % side + step[0];
                int row = node / side + step[1];
                if (Math.min(column, row) >= 0 && Math.max(column, row) < side) {
                    double stiffness = step[0] == step[1] ? 0 : 1;
                    operator.add(row * side + column, -stiffness);
                    diagonal += stiffness;
                }
            }
            operator.add(node, diagonal).endRow();
        }
        SymmetricMatrix precision = operator.build().gram();
        values = precision.values();
        factor = new CholeskyFactor(new SymbolicCholesky(precision.pattern())).factor(values);
    }

    @Benchmark
    public CholeskyFactor factor() {
        return factor.factor(values);
    }

    @Benchmark
    public double[] selectedInverse() {
        return factor.selectedInverse();
    }
}
