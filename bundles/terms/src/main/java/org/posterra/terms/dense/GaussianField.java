package org.posterra.terms.dense;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Words;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Reaching;
import org.posterra.numeric.Correlation;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;

/** The field at the distinct sites of the data. Its hyperparameters are log range and log sigma. */
public final class GaussianField implements Reaching {
    /** The time of a fit grows as the cube of this. */
    public static final int MOST_SITES = 3000;

    private static final int MOST_REMEMBERED = 8;

    private final Sites.Distinct distinct;
    private final Correlation correlation;
    private final Basis basis;
    private final List<Hyperparameter> hyperparameters;
    private final Map<Double, Inverse> known = new ConcurrentHashMap<>();
    private @Nullable SymbolicCholesky symbolic;

    /** Of the correlation matrix at one range. */
    private record Inverse(double[] values, double logDeterminant) {}

    GaussianField(Sites.Distinct distinct, Covariance start, List<Hyperparameter> hyperparameters) {
        this.distinct = distinct;
        this.correlation = start.correlation();
        this.basis = new Interpolated(distinct.places(), start);
        this.hyperparameters = hyperparameters;
    }

    /** The nodes' places, and each observation's node. */
    public Sites.Distinct distinct() {
        return distinct;
    }

    @Override
    public double reach(double[] theta) {
        return correlation.reach(0.05) * Math.exp(theta[0]);
    }

    public Covariance covariance(double[] theta) {
        return new Covariance(correlation, Math.exp(2 * theta[1]), Math.exp(theta[0]));
    }

    /** Refuses work that needs so many dense matrices of a size, if it would not end or not fit. */
    public static void requireDense(int size, int matrices) {
        String remedy = "use spde() in its place, or --method apemg or qpem, which need no dense matrix";
        if (size > MOST_SITES) {
            throw new InputException("An exact grf() at " + size + " sites needs dense matrices, and the limit is "
                    + MOST_SITES + " sites. Instead, " + remedy + ".");
        }
        Memory.require(8.0 * matrices * size * size, "An exact grf() at " + size + " sites", remedy);
    }

    /** Made when first needed, since the pairwise methods never need it. */
    private synchronized SymbolicCholesky symbolic() {
        if (symbolic == null) {
            requireDense(basis.size(), 30);
            symbolic = new SymbolicCholesky(SparsePattern.full(basis.size()));
        }
        return symbolic;
    }

    private Inverse inverse(double logRange) {
        Inverse inverse = known.get(logRange);
        if (inverse == null) {
            Covariance unit = new Covariance(correlation, 1, Math.exp(logRange));
            Sites sites = distinct.places();
            CholeskyFactor factor = new CholeskyFactor(symbolic())
                    .factor(SymmetricMatrix.of(symbolic().pattern(), (i, j) -> unit.at(sites.distance(i, j)))
                            .values());
            inverse = new Inverse(factor.selectedInverse(), -factor.logDeterminant());
            if (known.size() >= MOST_REMEMBERED) {
                known.clear();
            }
            known.put(logRange, inverse);
        }
        return inverse;
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public Basis settle(double[] theta) {
        return new Interpolated(distinct.places(), covariance(theta));
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    @Override
    public boolean isEntrywise() {
        return true;
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(SymmetricMatrix.zeros(symbolic().pattern()));
    }

    @Override
    public double[] weights(double[] theta) {
        return Vectors.scaled(inverse(theta[0]).values, Math.exp(-2 * theta[1]));
    }

    @Override
    public double logDeterminant(double[] theta) {
        return inverse(theta[0]).logDeterminant - 2 * theta[1] * basis.size();
    }

    @Override
    public List<String> warnings(double[] theta) {
        double extent = distinct.places().extent();
        return Math.exp(theta[0]) > 2 * extent
                ? List.of("The fitted range is far longer than the data's extent, " + Words.number(extent)
                        + ". The field acts as a trend, and its range and variance are poorly known.")
                : List.of();
    }
}
