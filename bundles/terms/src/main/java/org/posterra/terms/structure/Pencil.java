package org.posterra.terms.structure;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** log |A + t B| for two matrices on one pattern. Values are remembered, since a gradient asks for the same t often. */
public final class Pencil {
    private static final int MOST_REMEMBERED = 4096;

    private final SymmetricMatrix first;
    private final SymmetricMatrix second;
    private final SymbolicCholesky symbolic;
    private final Map<Double, Double> known = new ConcurrentHashMap<>();

    public Pencil(SymmetricMatrix first, SymmetricMatrix second) {
        this.first = first;
        this.second = second;
        this.symbolic = new SymbolicCholesky(first.pattern());
    }

    public double logDeterminant(double t) {
        Double value = known.get(t);
        if (value == null) {
            value = new CholeskyFactor(symbolic)
                    .factor(Vectors.plus(first.values(), t, second.values()))
                    .logDeterminant();
            if (known.size() > MOST_REMEMBERED) {
                known.clear();
            }
            known.put(t, value);
        }
        return value;
    }
}
