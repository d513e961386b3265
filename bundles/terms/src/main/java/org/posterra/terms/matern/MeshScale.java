package org.posterra.terms.matern;

import java.util.Arrays;
import java.util.List;
import org.posterra.core.Lazy;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.meshing.FiniteElements;
import org.posterra.terms.structure.Pencil;

/**
 * One Matérn field on one mesh: Q = tau^2 (kappa^4 C + 2 kappa^2 G + G C^-1 G), with range = sqrt(8) / kappa and sigma^2 =
 * 1 / (4 pi kappa^2 tau^2). Theta is log range and log sigma.
 */
final class MeshScale {
    private final FiniteElements elements;
    private final double logMassDeterminant;
    private final Lazy<Pencil> operator;

    MeshScale(Mesh mesh) {
        elements = FiniteElements.of(mesh);
        logMassDeterminant =
                Arrays.stream(elements.mass().values()).map(Math::log).sum();
        operator = new Lazy<>(() -> new Pencil(
                elements.stiffness(), elements.mass().on(elements.stiffness().pattern())));
    }

    FiniteElements elements() {
        return elements;
    }

    List<SymmetricMatrix> structure() {
        return List.of(elements.mass(), elements.stiffness(), elements.biharmonic());
    }

    static double[] weights(double[] theta) {
        double kappa2 = kappaSquared(theta);
        double tau2 = tauSquared(theta);
        return new double[] {tau2 * kappa2 * kappa2, 2 * tau2 * kappa2, tau2};
    }

    /** Q = tau^2 K C^-1 K with K = kappa^2 C + G, whose factor is far sparser than Q's and does not depend on sigma. */
    double logDeterminant(double[] theta) {
        return elements.mass().size() * Math.log(tauSquared(theta))
                + 2 * operator.get().logDeterminant(kappaSquared(theta))
                - logMassDeterminant;
    }

    Term.Slope slope(double[] theta, int index) {
        double[] weights = weights(theta);
        int size = elements.mass().size();
        if (index == 1) {
            return new Term.Slope(Vectors.scaled(weights, -2), -2.0 * size);
        }
        double step = 1e-4;
        double change = operator.get().logDeterminant(kappaSquared(theta) * Math.exp(-2 * step))
                - operator.get().logDeterminant(kappaSquared(theta) * Math.exp(2 * step));
        return new Term.Slope(new double[] {-2 * weights[0], 0, 2 * weights[2]}, 2.0 * size + change / step);
    }

    /** The prior covariances of nodes that are at most two edges apart. */
    SymmetricMatrix covariance(double[] theta) {
        SparsePattern pattern = elements.biharmonic().pattern();
        SymmetricMatrix precision = SymmetricMatrix.zeros(pattern);
        double[] weights = weights(theta);
        for (int k = 0; k < weights.length; k++) {
            SymmetricMatrix matrix = structure().get(k);
            precision.addAt(pattern.locate(matrix.pattern(), 0), weights[k], matrix.values());
        }
        return new SymmetricMatrix(
                pattern,
                new CholeskyFactor(new SymbolicCholesky(pattern))
                        .factor(precision.values())
                        .selectedInverse());
    }

    private static double kappaSquared(double[] theta) {
        return 8 * Math.exp(-2 * theta[0]);
    }

    private static double tauSquared(double[] theta) {
        return Math.exp(-2 * theta[1]) / (4 * Math.PI * kappaSquared(theta));
    }
}
