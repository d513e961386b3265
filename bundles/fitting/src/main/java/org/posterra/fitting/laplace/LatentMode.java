package org.posterra.fitting.laplace;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The mode of x given theta and the data, with the Gaussian approximation there.
 *
 * <p>Newton's method is safeguarded twice. Steps are halved until the density rises; and where a likelihood that is not
 * log-concave makes the Hessian indefinite, its negative curvatures are replaced by their absolute values. Each
 * factorisation is reused for further steps while those converge fast, since a solve costs far less.
 */
public record LatentMode(Expansion expansion, SymmetricMatrix priorPrecision, ConstrainedGaussian gaussian) {
    private static final int MOST_FACTORISATIONS = 100;
    private static final int MOST_REUSES = 8;
    private static final int MOST_HALVINGS = 40;
    private static final int MOST_BORROWED = 10;

    /** With so many rows, a mode that is ten times rougher is as good.  */
    private static final int MANY_ROWS = 2000;
    /** The squared length of the last step, in posterior standard deviations. */
    private static final double TOLERANCE = 1e-9;
    /** Gains this small may be lost in the rounding of the density, so such steps are taken on trust. */
    private static final double TINY_GAIN = 1e-4;

    /** Empty if no mode was found. The start must satisfy the constraints. */
    public static Optional<LatentMode> find(LatentSystem system, double[] theta, double[] start) {
        return find(system, theta, start, Optional.empty(), Optional.empty());
    }

    /** The same, taking the first steps with the factor of a mode nearby, so that one factorisation is usually enough. */
    static Optional<LatentMode> near(LatentMode other, LatentSystem system, double[] theta, double[] start) {
        return find(system, theta, start, Optional.empty(), Optional.of(other.gaussian));
    }

    /** The same, with the linear combination {@code held} kept at its value at the start. */
    public static Optional<LatentMode> find(
            LatentSystem system, double[] theta, double[] start, Optional<double[]> held) {
        return find(system, theta, start, held, Optional.empty());
    }

    private static Optional<LatentMode> find(
            LatentSystem system,
            double[] theta,
            double[] start,
            Optional<double[]> held,
            Optional<ConstrainedGaussian> borrowed) {
        SymmetricMatrix precision = system.assemble(system.priorWeights(theta));

        Function<double[], Expansion> expand = x -> Expansion.at(x, system, precision, theta);
        ConstrainedGaussian gaussian = system.newGaussian();
        Expansion current = expand.apply(start);
        double tolerance = system.model.response().size() < MANY_ROWS ? TOLERANCE : 100 * TOLERANCE;
        if (borrowed.isPresent()
                && Double.isFinite(current.value())
                && !system.model.observations().isGaussian()) {
            current = conjugateSteps(current, borrowed.get(), precision, system, expand, tolerance);
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_FACTORISATIONS && Double.isFinite(current.value()); round++) {
            boolean exact = system.factor(gaussian, precision, current.curvature());
            if (!exact
                    && !system.factor(
                            gaussian,
                            precision,
                            Arrays.stream(current.curvature()).map(Math::abs).toArray())) {
                break;
            }
            UnaryOperator<double[]> solver = solver(gaussian, held);
            double[] step = solver.apply(current.gradient());
            double length = Vectors.dot(step, current.gradient());
            if (system.model.observations().isGaussian()) {
                return Optional.of(
                        new LatentMode(expand.apply(Vectors.plus(current.x(), 1, step)), precision, gaussian));
            }
            boolean atRoundingFloor = length < TINY_GAIN && length > previous / 2;
            if (length < tolerance || atRoundingFloor) {
                return exact ? Optional.of(new LatentMode(current, precision, gaussian)) : Optional.empty();
            }
            previous = length;
            Optional<Expansion> next = climb(current, step, length, solver, expand);
            if (next.isEmpty()) {
                break;
            }
            current = next.get();
        }
        return Optional.empty();
    }

    /**
     * Conjugate gradients (Polak and Ribière 1969), preconditioned by a factor from nearby, for as long as they converge
     * fast. Each step's length comes from the exact curvature along it.
     */
    private static Expansion conjugateSteps(
            Expansion from,
            ConstrainedGaussian nearby,
            SymmetricMatrix prior,
            LatentSystem system,
            Function<double[], Expansion> expand,
            double tolerance) {
        Expansion current = from;
        double[] direction = new double[from.x().length];
        double[] before = direction;
        double previous = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_BORROWED; step++) {
            double[] scaled = nearby.solve(current.gradient());
            double length = Vectors.dot(scaled, current.gradient());
            if (length < tolerance / 2 || length > previous / 3) {
                break;
            }
            direction = Vectors.plus(scaled, Math.max(0, (length - Vectors.dot(scaled, before)) / previous), direction);
            double bend =
                    Vectors.dot(direction, prior.times(direction)) + system.dataBend(direction, current.curvature());
            Expansion next = expand.apply(
                    Vectors.plus(current.x(), Vectors.dot(direction, current.gradient()) / bend, direction));
            if (!(bend > 0 && next.value() >= current.value() - (length < TINY_GAIN ? TINY_GAIN : 0))) {
                break;
            }
            before = current.gradient();
            previous = length;
            current = next;
        }
        return current;
    }

    private static UnaryOperator<double[]> solver(ConstrainedGaussian gaussian, Optional<double[]> held) {
        if (held.isEmpty()) {
            return gaussian::solve;
        }
        double[] column = gaussian.solve(held.get());
        double variance = Vectors.dot(held.get(), column);
        return gradient -> Vectors.plus(gaussian.solve(gradient), -Vectors.dot(column, gradient) / variance, column);
    }

    /** Takes the Newton step, then more with the same factor while each is much shorter than the last. */
    private static Optional<Expansion> climb(
            Expansion from,
            double[] newtonStep,
            double newtonLength,
            UnaryOperator<double[]> solver,
            Function<double[], Expansion> expand) {
        Optional<Expansion> best = search(from, newtonStep, newtonLength, expand);
        double length = newtonLength;
        for (int reuse = 0; reuse < MOST_REUSES && best.isPresent() && length > TOLERANCE / 10; reuse++) {
            double[] step = solver.apply(best.get().gradient());
            double shorter = Vectors.dot(step, best.get().gradient());
            Optional<Expansion> next =
                    shorter < length / 8 ? search(best.get(), step, shorter, expand) : Optional.empty();
            if (next.isEmpty()) {
                break;
            }
            best = next;
            length = shorter;
        }
        return best;
    }

    private static Optional<Expansion> search(
            Expansion from, double[] step, double length, Function<double[], Expansion> expand) {
        double share = 1;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            Expansion trial = expand.apply(Vectors.plus(from.x(), share, step));
            if (trial.value() >= from.value() + (length < TINY_GAIN ? -TINY_GAIN : 1e-4 * share * length)) {
                return Optional.of(trial);
            }
            share /= 2;
        }
        return Optional.empty();
    }
}
