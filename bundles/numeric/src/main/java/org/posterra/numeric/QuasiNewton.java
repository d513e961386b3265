package org.posterra.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.Parallel;

/**
 * Finds the mode of a smooth log density of a few parameters, and the curvature there. BFGS with capped steps and
 * backtracking (Nocedal and Wright 2006, chapter 6) starts from a finite-difference Hessian, and an apparent mode is
 * accepted only when a fresh Hessian confirms it. Parameters should be on a scale where 1 is a large step.
 */
public final class QuasiNewton {
    private static final int MOST_ITERATIONS = 150;
    private static final int MOST_HALVINGS = 12;
    private static final double LONGEST_STEP = 1.5;
    private static final double DIFFERENCE_STEP = 0.01;

    /** Once the curvature is roughly known, differences are taken over so many standard deviations, or that step if less. */
    private static final double STEP_IN_SDS = 0.1;
    /** Flatter directions are treated as having this curvature, a standard deviation of 5. */
    private static final double LEAST_CURVATURE = 0.04;

    private static final double LOOSE = 0.01;

    /** A curvature is measured again once any parameter has moved by this. */
    private static final double STALE = 0.06;

    /** Beside a curvature this great, one-sided differences along the coordinates lose the least one. */
    private static final double STIFF = 3000;

    private QuasiNewton() {}

    /** The function at one place. Each point makes its neighbours, so it can give them a warm start. */
    public interface Point<P> {
        double[] position();

        /** Negative infinity or NaN where the function cannot be computed. */
        double value();

        double[] gradient();

        /** The function at another place. May be called from several threads once the gradient is known. */
        P moveTo(double[] position);
    }

    /**
     * The outcome of a search.
     *
     * @param curvature of minus the Hessian, with every eigenvalue made positive
     * @param converged false if the search stopped short, or at a place that is not a maximum
     */
    public record Mode<P>(P point, Dense.Eigen curvature, int iterations, boolean converged) {}

    /**
     * Climbs from {@code start}, whose value must be finite.
     *
     * @param tolerance how near the mode is near enough, in standard deviations of the density
     */
    public static <P extends Point<P>> Mode<P> maximise(P start, double tolerance) {
        P point = start;
        Dense.Eigen curvature = firstCurvature(point);
        double[][] inverse = curvature.rebuild(value -> 1 / positive(value));
        // A loose search needs the curvature only roughly, so one-sided differences serve, and may be a little old.
        boolean loose = tolerance >= LOOSE;
        Optional<double[]> measuredAt =
                loose && Vectors.largest(curvature.values()) < STIFF ? Optional.of(point.position()) : Optional.empty();
        boolean fresh = measuredAt.isPresent();
        int iteration = 0;
        double distance = 0;
        for (; iteration < MOST_ITERATIONS; iteration++) {
            double[] direction = Dense.times(inverse, point.gradient());
            distance = Math.sqrt(Math.max(0, Vectors.dot(direction, point.gradient())));
            Optional<P> next = distance < (fresh ? 3 : 1) * tolerance ? Optional.empty() : search(point, direction);
            if (next.isPresent()) {
                update(inverse, point, next.get());
                point = next.get();
                fresh = loose
                        && measuredAt.isPresent()
                        && Vectors.largest(Vectors.plus(point.position(), -1, measuredAt.get())) < STALE;
            } else if (fresh) {
                break;
            } else {
                curvature = curvature(point, steps(inverse), !loose);
                inverse = curvature.rebuild(value -> 1 / positive(value));
                measuredAt = Optional.of(point.position());
                fresh = true;
            }
        }
        boolean converged = fresh
                && distance < Math.max(0.3, 3 * tolerance)
                && Arrays.stream(curvature.values()).allMatch(value -> value > 0);
        double[] values =
                Arrays.stream(curvature.values()).map(QuasiNewton::positive).toArray();
        return new Mode<>(point, new Dense.Eigen(values, curvature.vectors()), iteration, converged);
    }

    /** Climbs as {@link #maximise} does, but takes no fresh Hessian to confirm the mode. */
    public static <P extends Point<P>> P approach(P start, double tolerance) {
        P point = start;
        double[][] inverse = firstCurvature(point).rebuild(value -> 1 / positive(value));
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double[] direction = Dense.times(inverse, point.gradient());
            Optional<P> next = Vectors.dot(direction, point.gradient()) < tolerance * tolerance
                    ? Optional.empty()
                    : search(point, direction);
            if (next.isEmpty()) {
                break;
            }
            update(inverse, point, next.get());
            point = next.get();
        }
        return point;
    }

    private static double positive(double eigenvalue) {
        return Math.max(Math.abs(eigenvalue), LEAST_CURVATURE);
    }

    private static <P extends Point<P>> Optional<P> search(P from, double[] direction) {
        double slope = Vectors.dot(direction, from.gradient());
        double length = Math.min(1, LONGEST_STEP / Vectors.largest(direction));
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            P trial = from.moveTo(Vectors.plus(from.position(), length, direction));
            if (trial.value() >= from.value() + 1e-4 * length * slope) {
                return Optional.of(trial);
            }
            length *= 0.4;
        }
        return Optional.empty();
    }

    /** The BFGS update of the inverse of minus the Hessian. Where the function bends up, it lengthens the steps. */
    private static void update(double[][] inverse, Point<?> from, Point<?> to) {
        double[] s = Vectors.plus(to.position(), -1, from.position());
        double[] y = Vectors.plus(from.gradient(), -1, to.gradient());
        double sy = Vectors.dot(s, y);
        if (!(sy > 1e-12)) {
            Arrays.setAll(inverse, i -> Vectors.scaled(inverse[i], 2));
            return;
        }
        double[] hy = Dense.times(inverse, y);
        double factor = 1 + Vectors.dot(y, hy) / sy;
        for (int i = 0; i < s.length; i++) {
            for (int j = 0; j < s.length; j++) {
                inverse[i][j] += (factor * s[i] * s[j] - hy[i] * s[j] - s[i] * hy[j]) / sy;
            }
        }
    }

    private static <P extends Point<P>> Dense.Eigen firstCurvature(P point) {
        int size = point.position().length;
        double[][] steps = new double[size][size];
        IntStream.range(0, size).forEach(j -> steps[j][j] = DIFFERENCE_STEP);
        return curvature(point, steps, false);
    }

    /** Steps along the principal axes of a covariance. */
    private static double[][] steps(double[][] covariance) {
        Dense.Eigen axes = Dense.eigen(covariance);
        double[][] steps = new double[covariance.length][];
        Arrays.setAll(
                steps,
                j -> Vectors.scaled(
                        axes.vectors()[j],
                        Math.max(
                                1e-5,
                                Math.min(2 * DIFFERENCE_STEP, STEP_IN_SDS * Math.sqrt(Math.abs(axes.values()[j]))))));
        return steps;
    }

    /** Minus the Hessian, from forward or central differences of the gradient over steps at right angles. */
    private static <P extends Point<P>> Dense.Eigen curvature(P point, double[][] steps, boolean central) {
        double[] gradient = point.gradient();
        int size = gradient.length;
        IntFunction<Optional<double[]>> fall = k -> {
            double sign = k < size ? 1 : -1;
            P moved = point.moveTo(Vectors.plus(point.position(), sign, steps[k % size]));
            return Double.isFinite(moved.value())
                    ? Optional.of(Vectors.scaled(Vectors.plus(gradient, -1, moved.gradient()), sign))
                    : Optional.empty();
        };
        List<Optional<double[]>> falls = Parallel.map(central ? 2 * size : size, fall);
        double[][] hessian = new double[size][size];
        double[][] columns = new double[size][size];
        for (int k = 0; k < size; k++) {
            List<double[]> sides = (central ? Stream.of(falls.get(k), falls.get(size + k)) : Stream.of(falls.get(k)))
                    .flatMap(Optional::stream)
                    .toList();
            for (double[] side : sides) {
                Vectors.addScaled(columns[k], 1.0 / sides.size(), side);
            }
        }
        for (int k = 0; k < size; k++) {
            for (int l = 0; l < size; l++) {
                double entry = (Vectors.dot(steps[k], columns[l]) + Vectors.dot(steps[l], columns[k]))
                        / 2
                        / Vectors.dot(steps[k], steps[k])
                        / Vectors.dot(steps[l], steps[l]);
                for (int i = 0; i < size; i++) {
                    Vectors.addScaled(hessian[i], entry * steps[k][i], steps[l]);
                }
            }
        }
        return Dense.eigen(hessian);
    }
}
