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
    private static final int ROUNDS = 3;
    private static final int CANDIDATES = 2048;
    private static final double CANDIDATE_WIDTH = 1.8;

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

    void explore() {
        int size = places.get(0).length;
        double radius = Math.sqrt(size + 2.0);
        probe(CompositeDesign.onAxes(size, radius + 1.1));
        double[][] candidates = Arrays.stream(HyperMarginals.normalPoints(4 * CANDIDATES, size, CANDIDATE_WIDTH))
                .filter(u -> Math.sqrt(Vectors.dot(u, u)) > radius + 1)
                .limit(CANDIDATES)
                .toArray(double[][]::new);
        for (int round = 0; round < ROUNDS; round++) {
            HyperDensity density = density();
            double[] logRatios =
                    Arrays.stream(candidates).mapToDouble(density::logRatio).toArray();
            double[] gaps = new double[candidates.length];
            Arrays.fill(gaps, Double.POSITIVE_INFINITY);
            places.forEach(place -> narrow(gaps, candidates, place));
            List<double[]> chosen = new ArrayList<>();
            while (chosen.size() < 2 * size) {
                // The spline's error grows about as the cube of the gap; the density is tempered, being uncertain
                // itself.
                int best = IntStream.range(0, candidates.length)
                        .boxed()
                        .max(Comparator.comparingDouble(c -> 0.6 * logRatios[c] + 1.5 * Math.log(gaps[c])))
                        .orElseThrow();
                chosen.add(candidates[best]);
                narrow(gaps, candidates, candidates[best]);
            }
            probe(chosen);
        }
    }

    /** Keeps each candidate's least squared distance to a known place. */
    private static void narrow(double[] gaps, double[][] candidates, double[] place) {
        for (int c = 0; c < gaps.length; c++) {
            double[] difference = Vectors.plus(candidates[c], -1, place);
            gaps[c] = Math.min(gaps[c], Vectors.dot(difference, difference));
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
