package org.posterra.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.posterra.core.Progress;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Cloud;

/**
 * An EM iteration run to its end.
 *
 * @param path the parameters at the start and after each step
 */
record Iteration(List<double[]> path, double[] estimate, boolean converged) {
    private static final double TOLERANCE = 1e-5;
    private static final double MOST_ACCELERATION = 50;

    /** A parameter that has moved this far on its log scale has left for a limit, and will not come back. */
    private static final double FURTHEST = 9;

    private static final int AVERAGED = 8;
    private static final double NOISY_TOLERANCE = 0.004;

    /**
     * Every two steps are followed by an extrapolation along them (Varadhan and Roland 2008), which leaves the fixed
     * point as it is. It is kept only if the step from there is no longer than the first of the two.
     */
    static Iteration toFixedPoint(UnaryOperator<double[]> step, double[] start, int cap, Progress progress) {
        List<double[]> path = new ArrayList<>(List.of(start));
        double[] current = start;
        try {
            while (path.size() <= cap && Vectors.largest(Vectors.plus(current, -1, start)) < FURTHEST) {
                progress.report(path.size() / (path.size() + 20.0), "Iterating");
                double[] once = step.apply(current);
                double[] twice = step.apply(once);
                path.addAll(List.of(once, twice));
                double[] first = Vectors.plus(once, -1, current);
                double[] bend = Vectors.plus(Vectors.plus(twice, -1, once), -1, first);
                double reach = Math.max(
                        1,
                        Math.min(
                                MOST_ACCELERATION,
                                Math.sqrt(Vectors.dot(first, first) / Math.max(1e-300, Vectors.dot(bend, bend)))));
                if (reach * Vectors.largest(first) < TOLERANCE || Vectors.largest(first) < TOLERANCE / 100) {
                    return new Iteration(path, twice, true);
                }
                double[] leap = Vectors.plus(
                        Vectors.plus(Vectors.plus(current, 2 * reach, first), reach * reach, bend), -1, twice);
                double[] beyond = Vectors.plus(twice, Math.min(1, 0.5 / Vectors.largest(leap)), leap);
                double[] settled = step.apply(beyond);
                current =
                        Vectors.largest(Vectors.plus(settled, -1, beyond)) <= Vectors.largest(first) ? settled : twice;
                path.add(current);
            }
        } catch (NotPositiveDefiniteException e) {
            return new Iteration(path, current, false);
        }
        return new Iteration(path, current, false);
    }

    /** For steps with Monte Carlo error: stops when the last few go nowhere on average, and averages them. */
    static Iteration toNoiseFloor(UnaryOperator<double[]> step, double[] start, int cap, Progress progress) {
        List<double[]> path = new ArrayList<>(List.of(start));
        boolean converged = false;
        while (!converged
                && path.size() <= cap
                && Vectors.largest(Vectors.plus(path.get(path.size() - 1), -1, start)) < FURTHEST) {
            progress.report(path.size() / (path.size() + 20.0), "Iterating");
            double[] next = step.apply(path.get(path.size() - 1));
            path.add(next);
            converged = path.size() > AVERAGED
                    && Vectors.largest(Vectors.plus(next, -1, path.get(path.size() - 1 - AVERAGED)))
                            < AVERAGED * NOISY_TOLERANCE;
        }
        return new Iteration(
                path,
                Cloud.of(path.subList(Math.max(0, path.size() - AVERAGED), path.size()))
                        .mean(),
                converged);
    }
}
