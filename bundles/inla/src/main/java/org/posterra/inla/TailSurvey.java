package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.posterra.core.Parallel;
import org.posterra.numeric.Vectors;

/**
 * Extends what is known of the hyperparameters' density beyond a composite design, which says nothing of the tails. It
 * probes far out on each axis, and then, round by round, wherever the density so far is high and no point is near: so
 * it follows a curved ridge. A probe needs only the Laplace value, and borrows its correction from the design.
 */
final class TailSurvey {
    private static final int FEWEST_ROUNDS = 2;
    private static final int MOST_ROUNDS = 30;

    /** Further rounds may take so many multiplications in all. They are counted, not timed, so that a fit is repeatable. */
    private static final double BUDGET = 2.5e8;

    /** The survey ends after two rounds in which no probe finds so much density, as a share of the mode's, that was not foreseen. */
    private static final double SURPRISE = 0.002;

    private static final int CANDIDATES = 2048;
    private static final double CANDIDATE_WIDTH = 2.3;

    private final List<Integration.Node> nodes;
    private final ToDoubleFunction<double[]> laplace;
    private final List<double[]> places = new ArrayList<>();
    private final List<Double> logDensities = new ArrayList<>();

    /** {@code laplace} is the uncorrected log density of u. */
    TailSurvey(List<Integration.Node> nodes, ToDoubleFunction<double[]> laplace) {
        this.nodes = nodes;
        this.laplace = laplace;
        nodes.forEach(node -> places.add(node.u()));
        nodes.forEach(node -> logDensities.add(node.logDensity()));
    }

    /** The largest departure from a standard normal's log density at the design points. */
    double departure() {
        return Vectors.largest(nodes.stream()
                .mapToDouble(node -> node.logDensity() - logDensities.get(0) + Vectors.dot(node.u(), node.u()) / 2)
                .toArray());
    }

    HyperDensity density() {
        return new HyperDensity(List.copyOf(places), logDensities);
    }

    /** One probe takes about so many multiplications. */
    void explore(double work) {
        int size = places.get(0).length;
        double radius = Math.sqrt(size + 2.0);
        probe(CompositeDesign.onAxes(size, radius + 1.1));
        double[][] candidates = Arrays.stream(HyperMarginals.normalPoints(4 * CANDIDATES, size, CANDIDATE_WIDTH))
                .filter(u -> Math.sqrt(Vectors.dot(u, u)) > radius + 1)
                .limit(CANDIDATES)
                .toArray(double[][]::new);
        double[] gaps = Vectors.filled(candidates.length, Double.POSITIVE_INFINITY);
        places.forEach(place -> narrow(gaps, candidates, place));
        double rounds = Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, BUDGET / (2 * size * work)));
        for (int round = 0, calm = 0; round < rounds && calm < 2; round++) {
            HyperDensity density = density();
            // The spline's error grows about as the cube of the gap; the density is tempered, being uncertain itself.
            double[] appeal = Arrays.stream(candidates)
                    .mapToDouble(u -> Math.exp(0.4 * density.logRatio(u)))
                    .toArray();
            List<double[]> chosen = new ArrayList<>();
            while (chosen.size() < 2 * size) {

                int best = 0;
                for (int c = 1; c < candidates.length; c++) {
                    best = appeal[c] * gaps[c] > appeal[best] * gaps[best] ? c : best;
                }
                chosen.add(candidates[best]);
                narrow(gaps, candidates, candidates[best]);
            }
            probe(chosen);
            calm = surprise(density, chosen.size()) < SURPRISE ? calm + 1 : 0;
        }
    }

    /** The largest error of an earlier density at the last so many probes. */
    private double surprise(HyperDensity earlier, int count) {
        return IntStream.range(places.size() - count, places.size())
                .mapToDouble(k -> Math.abs(Math.exp(logDensities.get(k) - logDensities.get(0))
                        - Math.exp(earlier.logRatio(places.get(k)))))
                .max()
                .orElse(0);
    }

    /** Keeps each candidate's least squared distance to a known place. */
    private static void narrow(double[] gaps, double[][] candidates, double[] place) {
        for (int c = 0; c < gaps.length; c++) {
            double square = 0;
            for (int j = 0; j < place.length; j++) {
                square += (candidates[c][j] - place[j]) * (candidates[c][j] - place[j]);
            }
            gaps[c] = Math.min(gaps[c], square);
        }
    }

    private void probe(List<double[]> probes) {
        List<Double> values = Parallel.map(probes.size(), k -> laplace.applyAsDouble(probes.get(k)));
        for (int k = 0; k < probes.size(); k++) {
            double[] u = probes.get(k);
            Conditional nearest = nodes.stream()
                    .max(Comparator.comparingDouble(node -> Vectors.dot(node.u(), u)))
                    .orElseThrow()
                    .conditional();
            places.add(u);
            logDensities.add(values.get(k) + nearest.logDensity() - nearest.laplace());
        }
    }
}
