package org.posterra.terms.structure;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The log determinant of a weighted sum of matrices on one pattern. Values are remembered, since a gradient asks for the same often. */
public final class Pencil {
    private static final int MOST_REMEMBERED = 4096;

    private final List<SymmetricMatrix> matrices;
    private final SymbolicCholesky symbolic;
    private final Map<List<Double>, Double> known = new ConcurrentHashMap<>();

    public Pencil(SymmetricMatrix first, SymmetricMatrix second) {
        this(List.of(first, second));
    }

    public Pencil(List<SymmetricMatrix> matrices) {
        this.matrices = matrices;
        this.symbolic = new SymbolicCholesky(matrices.get(0).pattern());
    }

    /** Of the first plus t times the second. */
    public double logDeterminant(double t) {
        return logDeterminant(new double[] {1, t});
    }

    public double logDeterminant(double[] weights) {
        List<Double> key = Arrays.stream(weights).boxed().toList();
        Double value = known.get(key);
        if (value == null) {
            double[] sum = new double[symbolic.pattern().entries()];
            IntStream.range(0, weights.length)
                    .forEach(k ->
                            Vectors.addScaled(sum, weights[k], matrices.get(k).values()));
            value = new CholeskyFactor(symbolic).factor(sum).logDeterminant();
            if (known.size() > MOST_REMEMBERED) {
                known.clear();
            }
            known.put(key, value);
        }
        return value;
    }
}
