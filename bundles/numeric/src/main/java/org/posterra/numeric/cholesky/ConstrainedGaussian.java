package org.posterra.numeric.cholesky;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.posterra.numeric.Dense;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A zero-mean Gaussian with sparse precision H, confined to C x = 0 by conditioning (Rue and Held 2005, section 2.3.3).
 * H need be positive definite only on that subspace, provided that each constraint answers for one direction in which H
 * is singular and that this direction moves the constraint's first node, as with intrinsic fields that sum to zero.
 *
 * <p>Instead of adding a small number to the diagonal, which changes the answer, each constraint's first node e is
 * pinned: G = H + p e e' is factorised. The pins are then taken out exactly, in the same low-rank step that applies the
 * constraints. With U = [C', E] and S = U' G^-1 U - diag(0, 1/p), the covariance is G^-1 - G^-1 U S^-1 U' G^-1.
 */
public final class ConstrainedGaussian {
    private final SparsePattern pattern;
    private final SparseRows constraints;
    private final CholeskyFactor cholesky;
    private final double logGramDeterminant;
    /** The covariance is G^-1 minus the outer products of the first list plus those of the second. */
    private final List<double[]> removed = new ArrayList<>();

    private final List<double[]> restored = new ArrayList<>();
    private double logDeterminant = Double.NaN;

    public ConstrainedGaussian(SymbolicCholesky symbolic, SparseRows constraints) {
        this.pattern = symbolic.pattern();
        this.constraints = constraints;
        this.cholesky = new CholeskyFactor(symbolic);
        double[][] gram = new double[constraints.rows()][];
        Arrays.setAll(gram, c -> constraints.times(constraints.denseRow(c)));
        this.logGramDeterminant = gram.length == 0 ? 0 : Dense.logDeterminant(gram);
    }

    /**
     * Takes H, as values on the analysed pattern.
     *
     * @throws NotPositiveDefiniteException if H is not positive definite on the subspace
     */
    public ConstrainedGaussian factor(double[] values) {
        int count = constraints.rows();
        double[] pinned = count == 0 ? values : values.clone();
        double[] pins = new double[count];
        for (int c = 0; c < count; c++) {
            int diagonal = pattern.start(pinnedNode(c));
            pins[c] = Math.abs(values[diagonal]);
            pinned[diagonal] += pins[c];
        }
        removed.clear();
        restored.clear();
        logDeterminant = cholesky.factor(pinned).logDeterminant() - logGramDeterminant;
        // One rank-one step at a time is block elimination of S: constraints first, then the pins.
        for (int c = 0; c < count; c++) {
            double[] row = constraints.denseRow(c);
            double[] covariance = solve(row);
            removed.add(normalise(covariance, Vectors.dot(row, covariance), "constraint " + c));
        }
        for (int c = 0; c < count; c++) {
            double[] unit = new double[pattern.size()];
            unit[pinnedNode(c)] = 1;
            double[] covariance = solve(unit);
            restored.add(normalise(covariance, 1 / pins[c] - covariance[pinnedNode(c)], "row " + pinnedNode(c)));
            logDeterminant += Math.log(pins[c]);
        }
        return this;
    }

    private int pinnedNode(int constraint) {
        return constraints.column(constraints.start(constraint));
    }

    private double[] normalise(double[] covariance, double pivot, String where) {
        if (!(pivot > 0)) {
            throw new NotPositiveDefiniteException("pivot " + pivot + " at " + where);
        }
        logDeterminant += Math.log(pivot);
        return Vectors.scaled(covariance, 1 / Math.sqrt(pivot));
    }

    /** log |B' H B|, for any orthonormal basis B of the subspace. */
    public double logDeterminant() {
        return logDeterminant;
    }

    /** The covariance times b: the x that maximises b'x - x'Hx/2 subject to the constraints. */
    public double[] solve(double[] b) {
        double[] x = cholesky.solve(b);
        for (double[] u : removed) {
            Vectors.addScaled(x, -Vectors.dot(u, b), u);
        }
        for (double[] u : restored) {
            Vectors.addScaled(x, Vectors.dot(u, b), u);
        }
        return x;
    }

    /** The covariance on the pattern of H. */
    public SymmetricMatrix covariance() {
        SymmetricMatrix covariance = new SymmetricMatrix(pattern, cholesky.selectedInverse());
        removed.forEach(u -> covariance.addOuterProduct(-1, u));
        restored.forEach(u -> covariance.addOuterProduct(1, u));
        return covariance;
    }

    public double[] sample(RandomGenerator random) {
        return transform(Variates.normals(noiseSize(), random));
    }

    /** How many standard normal values make one draw. */
    public int noiseSize() {
        return pattern.size() + constraints.rows();
    }

    /** T z, where T T' is the covariance. */
    public double[] transform(double[] z) {
        double[] x = cholesky.correlate(Arrays.copyOf(z, pattern.size()));
        for (int c = 0; c < removed.size(); c++) {
            Vectors.addScaled(x, -constraints.dot(c, x) / constraints.dot(c, removed.get(c)), removed.get(c));
        }
        for (int c = 0; c < restored.size(); c++) {
            Vectors.addScaled(x, z[pattern.size() + c], restored.get(c));
        }
        return x;
    }

    /** T' g: a gradient in x as one in z. */
    public double[] transposeTransform(double[] g) {
        double[] projected = g.clone();
        for (int c = removed.size() - 1; c >= 0; c--) {
            Vectors.addScaled(
                    projected,
                    -Vectors.dot(removed.get(c), projected) / constraints.dot(c, removed.get(c)),
                    constraints.denseRow(c));
        }
        double[] z = Arrays.copyOf(cholesky.whiten(projected), noiseSize());
        for (int c = 0; c < restored.size(); c++) {
            z[pattern.size() + c] = Vectors.dot(restored.get(c), g);
        }
        return z;
    }
}
