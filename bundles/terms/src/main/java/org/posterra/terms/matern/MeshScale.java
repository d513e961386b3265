package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.posterra.core.Lazy;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Globe;
import org.posterra.space.Mesh;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.FiniteElements;
import org.posterra.space.meshing.Shore;
import org.posterra.terms.structure.Pencil;

/**
 * One Matérn field on one mesh: Q = tau^2 K C^-1 K with K = kappa^2 C + G, range = sqrt(8) / kappa and sigma^2 = 1 / (4 pi
 * kappa^2 tau^2). K is a weighted sum of fixed matrices, so Q is one of their products.
 *
 * <ul>
 * <li>With a stretch, G is the integral of grad' H grad, which is linear in H.
 * <li>At a shore, K gains p kappa B, where B holds each node's length of it. That is what is left of land whose range is p
 * times the water's (Bakka, Vanhatalo, Illian, Simpson and Rue 2019) when the field there is solved for: it dies away as
 * exp(-kappa d / p), and so draws the flux p kappa u. Nothing comes out on the other side, however thin the land.
 * <li>On the globe, tau is set from the exact variance, a sum over spherical harmonics.
 * </ul>
 */
final class MeshScale {
    private static final double LAND_RANGE = 0.1;
    private static final int HARMONICS = 100;

    private final FiniteElements elements;
    private final boolean onGlobe;
    private final boolean directed;
    private final boolean shored;
    private final double logMassDeterminant;

    /** The parts of K, with C first. */
    private final List<SymmetricMatrix> parts = new ArrayList<>();

    private final Lazy<Pencil> operator;
    private final Lazy<List<SymmetricMatrix>> structure = new Lazy<>(() -> products(Optional.empty()));

    MeshScale(Mesh mesh, boolean directed, Optional<Shore> shore) {
        this.directed = directed;
        onGlobe = mesh.isOnGlobe();
        shored = shore.isPresent();
        elements = FiniteElements.of(mesh);
        logMassDeterminant =
                Arrays.stream(elements.mass().values()).map(Math::log).sum();
        SparsePattern edges = elements.stiffness().pattern();
        parts.addAll(List.of(elements.mass(), elements.stiffness()));
        if (directed) {
            parts.add(FiniteElements.stiffness(mesh, edges, 1, -1, 0));
            parts.add(FiniteElements.stiffness(mesh, edges, 0, 0, 1));
        }
        shore.ifPresent(own -> parts.add(new SymmetricMatrix(elements.mass().pattern(), own.lengths())));
        operator = new Lazy<>(
                () -> new Pencil(parts.stream().map(part -> part.on(edges)).toList()));
    }

    FiniteElements elements() {
        return elements;
    }

    List<SymmetricMatrix> structure() {
        return structure.get();
    }

    /** The same for a field that is T times some nodes. */
    List<SymmetricMatrix> structure(SparseRows t) {
        return products(Optional.of(t));
    }

    /** The symmetric part of K_a C^-1 K_b, for each a and each b up to it. */
    private List<SymmetricMatrix> products(Optional<SparseRows> t) {
        double[] inverseMass = Vectors.map(elements.mass().values(), c -> 1 / c);
        List<SparseRows> rows = parts.stream()
                .map(SymmetricMatrix::toRows)
                .map(own -> t.map(own::times).orElse(own))
                .toList();
        List<SymmetricMatrix> products = new ArrayList<>();
        for (int a = 0; a < parts.size(); a++) {
            for (int b = 0; b <= a; b++) {
                products.add(
                        b == 0 && t.isEmpty()
                                ? parts.get(a)
                                : a == b
                                        ? rows.get(a).gram(inverseMass)
                                        : symmetricProduct(rows.get(a), inverseMass, rows.get(b)));
            }
        }
        return List.copyOf(products);
    }

    private static SymmetricMatrix symmetricProduct(SparseRows a, double[] weights, SparseRows b) {
        SparsePattern.Builder pattern = new SparsePattern.Builder(a.columns());
        for (int row = 0; row < weights.length; row++) {
            for (int p = a.start(row); p < a.start(row + 1); p++) {
                for (int q = b.start(row); q < b.start(row + 1); q++) {
                    pattern.add(a.column(p), b.column(q));
                }
            }
        }
        SymmetricMatrix product = SymmetricMatrix.zeros(pattern.build());
        for (int row = 0; row < weights.length; row++) {
            for (int p = a.start(row); p < a.start(row + 1); p++) {
                for (int q = b.start(row); q < b.start(row + 1); q++) {
                    product.add(
                            a.column(p),
                            b.column(q),
                            weights[row] * a.value(p) * b.value(q) / (a.column(p) == b.column(q) ? 1 : 2));
                }
            }
        }
        return product;
    }

    /** The weights of K's parts. */
    private double[] coefficients(Matern field) {
        double kappa2 = kappaSquared(field);
        double[] all =
                Vectors.join(new double[] {kappa2}, directed ? field.stretch().power(1) : new double[] {1});
        return shored ? Vectors.join(all, LAND_RANGE * Math.sqrt(kappa2)) : all;
    }

    double[] weights(Matern field) {
        double[] c = coefficients(field);
        double tau2 = tauSquared(field);
        double[] weights = new double[c.length * (c.length + 1) / 2];
        for (int a = 0, k = 0; a < c.length; a++) {
            for (int b = 0; b <= a; b++) {
                weights[k++] = (a == b ? 1 : 2) * tau2 * c[a] * c[b];
            }
        }
        return weights;
    }

    /** K's factor is far sparser than Q's, and does not depend on sigma. */
    double logDeterminant(Matern field) {
        return elements.mass().size() * Math.log(tauSquared(field))
                + 2 * operator.get().logDeterminant(coefficients(field))
                - logMassDeterminant;
    }

    /** The prior covariances of nodes that are at most two edges apart. */
    SymmetricMatrix covariance(Matern field) {
        SparsePattern pattern = structure().stream()
                .map(SymmetricMatrix::pattern)
                .reduce(SparsePattern::union)
                .orElseThrow();
        SymmetricMatrix precision = SymmetricMatrix.zeros(pattern);
        double[] weights = weights(field);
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

    private static double kappaSquared(Matern field) {
        return 8 * Math.exp(-2 * field.theta()[0]);
    }

    private double tauSquared(Matern field) {
        double flat = 1 / (4 * Math.PI * kappaSquared(field) * field.variance());
        return onGlobe ? flat * roundness(kappaSquared(field) * Globe.RADIUS * Globe.RADIUS) : flat;
    }

    /** The variance on the unit sphere over that in the plane: k^2 times the sum of (2l + 1) / (k^2 + l (l + 1))^2, whose tail is an integral. */
    private static double roundness(double k2) {
        double sum = 1 / (k2 + (HARMONICS - 0.5) * (HARMONICS + 0.5));
        for (int l = 0; l < HARMONICS; l++) {
            sum += (2 * l + 1) / Math.pow(k2 + l * (l + 1.0), 2);
        }
        return k2 * sum;
    }
}
