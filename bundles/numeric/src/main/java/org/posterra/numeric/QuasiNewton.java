package org.posterra.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
    private static final double DIFFERENCE_STEP = 0.02;
    /** Flatter directions are treated as having this curvature, a standard deviation of 5. */
    private static final double LEAST_CURVATURE = 0.04;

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
        Dense.Eigen curvature = curvature(point, false);
        double[][] inverse = curvature.rebuild(value -> 1 / positive(value));
        boolean fresh = false;
        int iteration = 0;
        double distance = 0;
        for (; iteration < MOST_ITERATIONS; iteration++) {
            double[] direction = Dense.times(inverse, point.gradient());
            distance = Math.sqrt(Math.max(0, Vectors.dot(direction, point.gradient())));
            Optional<P> next = distance < (fresh ? 3 : 1) * tolerance ? Optional.empty() : search(point, direction);
            if (next.isPresent()) {
                update(inverse, point, next.get());
                point = next.get();
                fresh = false;
            } else if (fresh) {
                break;
            } else {
                curvature = curvature(point, true);
                inverse = curvature.rebuild(value -> 1 / positive(value));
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
double[][] inverse = curvature(point, false).rebuild(value -> 1 / positive(value));
for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    double[] direction = Dense.times(inverse, point.gradient());
    Optional<P> next = Vectors.dot(direction, point.gradient()) < tolerance * tolerance ? Optional.empty() : search(point, direction);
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

    /** Minus the Hessian, from forward or central differences of the gradient. */
    private static <P extends Point<P>> Dense.Eigen curvature(P point, boolean central) {
        double[] gradient = point.gradient();
        int size = gradient.length;
        List<Optional<double[]>> slopes = Parallel.map(central ? 2 * size : size, k -> {
            double step = k < size ? DIFFERENCE_STEP : -DIFFERENCE_STEP;
            double[] position = point.position().clone();
            position[k % size] += step;
            P moved = point.moveTo(position);
            return Double.isFinite(moved.value())
                    ? Optional.of(Vectors.scaled(Vectors.plus(gradient, -1, moved.gradient()), 1 / step))
                    : Optional.empty();
        });
        double[][] hessian = new double[size][size];
        for (int i = 0; i < size; i++) {
            List<double[]> sides = (central ? Stream.of(slopes.get(i), slopes.get(size + i)) : Stream.of(slopes.get(i)))
                    .flatMap(Optional::stream)
                    .toList();
            for (double[] side : sides) {
                for (int j = 0; j < size; j++) {
                    hessian[i][j] += side[j] / (2 * sides.size());
                    hessian[j][i] += side[j] / (2 * sides.size());
                }
            }
        }
        return Dense.eigen(hessian);
    }
}
