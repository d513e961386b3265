package org.posterra.model.latent;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.posterra.model.family.Likelihood;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.ConstrainedGaussian;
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
    /** The squared length of the last step, in posterior standard deviations. */
    private static final double TOLERANCE = 1e-9;
    /** Gains this small may be lost in the rounding of the density, so such steps are taken on trust. */
    private static final double TINY_GAIN = 1e-4;

    /** Empty if no mode was found. The start must satisfy the constraints. */
    public static Optional<LatentMode> find(LatentSystem system, double[] theta, double[] start) {
        return find(system, theta, start, Optional.empty());
    }

    /** The same, with the linear combination {@code held} kept at its value at the start. */
    public static Optional<LatentMode> find(
            LatentSystem system, double[] theta, double[] start, Optional<double[]> held) {
        SymmetricMatrix precision = system.assemble(system.priorWeights(theta));
        Likelihood likelihood = system.model.likelihood(theta);
        Function<double[], Expansion> expand = x -> Expansion.at(x, system, precision, likelihood);
        ConstrainedGaussian gaussian = system.newGaussian();
        Expansion current = expand.apply(start);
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
            if (length < TOLERANCE || atRoundingFloor) {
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
