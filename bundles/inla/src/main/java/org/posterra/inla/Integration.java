package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.numeric.Normal;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;

/** Chooses the values of theta to integrate over, and evaluates the corrected conditional posterior at each. */
final class Integration {
    static final List<String> DESIGNS = List.of("auto", "grid", "ccd", AxialIntegration.NAME);

    private static final int MOST_GRID_DIMENSIONS = 3;
    private static final int MOST_GRID_POINTS = 400;
    /** The grid stops growing where the log density has fallen by this, plus half the number of dimensions. */
    private static final double GRID_DEPTH = 3;
    /** With stretches within this of 1 on the log scale, the posterior counts as Gaussian. */
    private static final double NEARLY_GAUSSIAN = 0.12;

    /** Nor may the log density depart from the Gaussian's by more than this at any design point. */
    private static final double LARGEST_DEPARTURE = 0.5;

    private static final int MOST_RECENTRINGS = 6;
    /** The design is moved if the correction shifts the mode by more than so many standard deviations. */
    private static final double LARGEST_SHIFT = 0.8;

    private final LatentSystem system;
    private final Strategy strategy;
    private final LaplacePoint mode;
    private final Progress progress;
    private final AtomicInteger failures = new AtomicInteger();
    private final AtomicInteger evaluated = new AtomicInteger();
    private Axes axes;
    private int plannedSweeps = -1;

    /**
     * A design point.
     *
     * @param logDensity of u and y, so with the axes' Jacobian
     * @param logVolume the log of the volume in u that it stands for
     */
    record Node(double[] u, Conditional conditional, double logDensity, double logVolume) {}

    /**
     * The evaluated design.
     *
     * @param nodes with the centre first
     * @param failures design points at which no latent mode was found
     * @param centred false if the design could not be brought to the corrected mode
     */
    record Result(String design, Axes axes, List<Node> nodes, HyperDensity density, int failures, boolean centred) {
        double[] logMasses() {
            return nodes.stream()
                    .mapToDouble(node -> node.logDensity + node.logVolume)
                    .toArray();
        }
    }

    Integration(LatentSystem system, Strategy strategy, QuasiNewton.Mode<LaplacePoint> search, Progress progress) {
        this.strategy = strategy;
        this.system = system;
        this.mode = search.point();
        this.progress = progress;
        this.axes = Axes.measure(
                mode.position(),
                mode.value(),
                search.curvature(),
                (side, theta) -> mode.moveTo(theta).value());
    }

    static void check(String design, int dimensions) {
        if (!DESIGNS.contains(design)) {
            throw new InputException(
                    "There is no integration " + Words.quote(design) + ". Use one of: " + Words.list(DESIGNS) + ".");
        }
        if (design.equals("grid") && dimensions > MOST_GRID_DIMENSIONS) {
            throw new InputException("A grid serves at most " + MOST_GRID_DIMENSIONS
                    + " hyperparameters, and this model has " + dimensions + ". Use --integration ccd.");
        }
    }

    Result run(String requested) {
        int size = axes.size();
        boolean skewed = axes.asymmetry() > NEARLY_GAUSSIAN;
        boolean grid = requested.equals("auto") ? size == 1 || (size == 2 && skewed) : requested.equals("grid");
        for (int round = 0; ; round++) {
            failures.set(0);
            Node centre = evaluate(new double[size], 0)
                    .orElseThrow(() -> new ArithmeticException("The posterior cannot be evaluated at its own mode"));
            plannedSweeps = centre.conditional.sweeps();
            List<Node> nodes = grid ? grid(centre) : composite(centre);
            double[] shift = centreOfMass(nodes);
            double distance = Math.sqrt(Vectors.dot(shift, shift));
            if (distance <= LARGEST_SHIFT || round == MOST_RECENTRINGS) {
                HyperDensity density = density(nodes, grid, skewed);
                return new Result(
                        size == 0 ? "none" : grid ? "grid" : "ccd",
                        axes,
                        nodes,
                        density,
                        failures.get(),
                        distance <= LARGEST_SHIFT);
            }
            axes = axes.movedTo(Vectors.scaled(shift, Math.min(1, 3 / distance)));
            plannedSweeps = -1;
        }
    }

    private Optional<Node> evaluate(double[] u, double logVolume) {
        LaplacePoint point = mode.moveTo(axes.theta(u));
        Optional<Node> node = Optional.of(point)
                .filter(found -> Double.isFinite(found.value()))
                .map(found -> new Correction(system, strategy, found, plannedSweeps).result())
                .filter(conditional -> Double.isFinite(conditional.logDensity()))
                .map(conditional ->
                        new Node(u, conditional, conditional.logDensity() + axes.logJacobian(u), logVolume));
        if (node.isEmpty()) {
            failures.incrementAndGet();
        }
        int done = evaluated.incrementAndGet();
        progress.report(done / (done + 6.0), "Integrating over the hyperparameters");
        return node;
    }

    private List<Node> composite(Node centre) {
        List<CompositeDesign.Node> design = CompositeDesign.of(axes.size());
        List<Optional<Node>> nodes = Parallel.map(design.size(), k -> {
            double[] u = design.get(k).u();
            double logVolume = Math.log(design.get(k).weight())
                    - Arrays.stream(u).map(Normal::logDensity).sum();
            return k == 0
                    ? Optional.of(new Node(u, centre.conditional, centre.logDensity, logVolume))
                    : evaluate(u, logVolume);
        });
        return nodes.stream().flatMap(Optional::stream).toList();
    }

    /** Grows a lattice outwards from the centre, so it follows a curved ridge. */
    private List<Node> grid(Node centre) {
        double step = axes.size() == 1 ? 0.8 : 1.5;
        double logVolume = axes.size() * Math.log(step);
        List<Node> nodes =
                new ArrayList<>(List.of(new Node(centre.u, centre.conditional, centre.logDensity, logVolume)));
        Set<List<Long>> seen = new HashSet<>();
        seen.add(cell(centre.u, step));
        double depth = axes.size() == 1 ? 2 * GRID_DEPTH : GRID_DEPTH + axes.size() / 2.0;
        List<Node> frontier = List.copyOf(nodes);
        while (!frontier.isEmpty() && nodes.size() < MOST_GRID_POINTS) {
            List<double[]> next = frontier.stream()
                    .filter(node -> node.logDensity > centre.logDensity - depth)
                    .flatMap(node -> CompositeDesign.onAxes(axes.size(), step).stream()
                            .map(move -> Vectors.plus(node.u, 1, move)))
                    .filter(u -> seen.add(cell(u, step)))
                    .toList();
            frontier = Parallel.map(next.size(), k -> evaluate(next.get(k), logVolume)).stream()
                    .flatMap(Optional::stream)
                    .toList();
            nodes.addAll(frontier);
        }
        return nodes;
    }

    private static List<Long> cell(double[] u, double step) {
        return Arrays.stream(u).mapToObj(value -> Math.round(value / step)).toList();
    }

    /** The mean of u under the design: where the corrected posterior's mass lies. */
    private double[] centreOfMass(List<Node> nodes) {
        double[] weights = Vectors.normaliseLogs(nodes.stream()
                .mapToDouble(node -> node.logDensity + node.logVolume)
                .toArray());
        double[] mean = new double[axes.size()];
        IntStream.range(0, weights.length).forEach(k -> Vectors.addScaled(mean, weights[k], nodes.get(k).u));
        return mean;
    }

    private HyperDensity density(List<Node> nodes, boolean grid, boolean skewed) {
        TailSurvey survey =
                new TailSurvey(nodes, u -> mode.moveTo(axes.theta(u)).value() + axes.logJacobian(u));
        if (!grid && (skewed || survey.departure() > LARGEST_DEPARTURE)) {
            survey.explore(system.work());
        }
        return survey.density();
    }
}
