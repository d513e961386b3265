package org.posterra.terms.structure;

import java.util.Arrays;
import java.util.List;
import org.posterra.model.term.Precision;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The precision R (x) Q of an effect in space and time. Theta is that of Q, and then rho if the dynamics have one. */
public final class SeparablePrecision implements Precision {
    private final Precision space;
    private final Dynamics dynamics;
    private final SparsePattern time;
    private final SparsePattern ofSpace;
    private final List<int[]> places;
    private final Kronecker product;

    public SeparablePrecision(Precision space, Dynamics dynamics, int periods) {
        this.space = space;
        this.dynamics = dynamics;
        time = dynamics.pattern(periods);
        ofSpace = space.structure().stream()
                .map(SymmetricMatrix::pattern)
                .reduce(SparsePattern::union)
                .orElseThrow();
        places = space.structure().stream()
                .map(matrix -> ofSpace.locate(matrix.pattern(), 0))
                .toList();
        product = new Kronecker(time, ofSpace);
    }

    /** The part of theta that belongs to Q. */
    public double[] spatial(double[] theta) {
        return Arrays.copyOf(theta, theta.length - (dynamics.hasRho() ? 1 : 0));
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(SymmetricMatrix.zeros(product.pattern()));
    }

    @Override
    public boolean isEntrywise() {
        return true;
    }

    @Override
    public double[] weights(double[] theta) {
        return entries(theta, space.weights(spatial(theta)));
    }

    /** With any weights of Q's matrices in place of its own, such as their derivatives. */
    public double[] entries(double[] theta, double[] weights) {
        SymmetricMatrix sum = SymmetricMatrix.zeros(ofSpace);
        for (int k = 0; k < places.size() && !space.isEntrywise(); k++) {
            sum.addAt(places.get(k), weights[k], space.structure().get(k).values());
        }
        return product.values(
                dynamics.precision(time, dynamics.rho(theta)), space.isEntrywise() ? weights : sum.values());
    }

    /** Given that of Q. */
    public double logDeterminant(double[] theta, double ofQ) {
        return time.size() * ofQ + ofSpace.size() * dynamics.logDeterminant(time.size(), dynamics.rho(theta));
    }
}
