package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Progress;
import org.posterra.fitting.laplace.HyperSearch;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.numeric.Normal;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;

/**
 * Integration for large data, where the posterior of theta is narrow and each evaluation is dear. The latent covariance,
 * its correction and the criteria are found at the centre alone. One probe on each side of each axis gives how theta is
 * skewed, and how the latent mean and the coefficients move with it.
 */
final class AxialIntegration {
    static final String NAME = "axes";

    /** It serves from so many rows, if no standard deviation of theta is above the next. */
    private static final int MANY_ROWS = 2000;

    private static final double NARROW = 0.45;

    /** Nor is it used if an evaluation takes fewer multiplications than this. */
    private static final double COSTLY = 2e7;

    /** A field through time has far more nodes than rows, and each component must be factorised again for its maps. */
    private static final double COSTLY_IN_TIME = 2e8;

    /** With so many rows the full design is too dear, however wide the posterior. */
    private static final int VERY_MANY_ROWS = 15_000;

    /** The centre is moved if the correction shifts the mode by more than so many standard deviations. */
    private static final double LARGEST_SHIFT = 0.3;

    private final LatentSystem system;
    private final Strategy strategy;
    private final QuasiNewton.Mode<LaplacePoint> search;
    private final LaplacePoint mode;
    private final Progress progress;

    /**
     * The latent mode at one theta.
     *
     * @param reach how many standard deviations out it lies, by the fall of the density
     * @param correction of the log density, if that was wanted
     */
    private record Probe(double reach, double[] x, List<SkewNormal> coefficients, double correction) {}

    AxialIntegration(LatentSystem system, Strategy strategy, QuasiNewton.Mode<LaplacePoint> search, Progress progress) {
        this.system = system;
        this.strategy = strategy;
        this.search = search;
        this.mode = search.point();
        this.progress = progress;
    }

    static boolean suits(HyperSearch search) {
        int rows = search.system().model.response().size();
        boolean isDear = search.system().work() > COSTLY;
        boolean isDearInTime = search.system().model.design().periods().isPresent()
                && search.system().work() > COSTLY_IN_TIME;
        return search.mode().point().position().length > 0
                && (rows >= VERY_MANY_ROWS
                        || isDearInTime
                        || (rows >= MANY_ROWS && isDear && widest(search.mode()) < NARROW));
    }

    private static double widest(QuasiNewton.Mode<LaplacePoint> search) {
        return 1 / Math.sqrt(StatUtils.min(search.curvature().values()));
    }

    Integration.Result run() {
        int size = mode.position().length;
        Conditional first = new Correction(system, strategy, mode, -1).result();
        double correction = first.logDensity() - first.laplace();
        // The correction grows about as a variance does, so this bounds its slope for each standard deviation.
        boolean tilts = 2 * Math.abs(correction) * widest(search) > LARGEST_SHIFT;
        Map<Integer, Probe> probes = new ConcurrentHashMap<>();
        Axes axes = Axes.measure(mode.position(), mode.value(), search.curvature(), (side, theta) -> {
            LaplacePoint point = mode.moveTo(theta);
            if (Double.isFinite(point.value())) {
                probes.put(side, probe(point, tilts && side >= size ? first.sweeps() : -1));
            }
            progress.report(probes.size() / (2.0 * size + 1), "Integrating over the hyperparameters");
            return point.value();
        });
        double[] shift = new double[size];
        for (int j = 0; j < size && tilts; j++) {
            Probe above = probes.get(size + j);
            shift[j] = above == null ? 0 : (above.correction - correction) / above.reach;
        }
        double distance = Math.sqrt(Vectors.dot(shift, shift));
        LaplacePoint moved = distance > LARGEST_SHIFT ? mode.moveTo(axes.theta(shift)) : mode;
        boolean moves = distance > LARGEST_SHIFT && Double.isFinite(moved.value());
        return design(
                moves ? axes.movedTo(shift) : axes,
                moves ? new Correction(system, strategy, moved, -1).result() : first,
                probes,
                moves || distance <= LARGEST_SHIFT);
    }

    /** The correction is made with so many sweeps, or not at all if that is negative. */
    private Probe probe(LaplacePoint point, int sweeps) {
        double[] x = point.mode().expansion().x();
        return new Probe(
                Math.sqrt(2 * Math.max(0.5, mode.value() - point.value())),
                x,
                IntStream.range(0, system.model.fixed().basis().size())
                        .mapToObj(j -> Coefficient.of(
                                        system.model, j, x, point.mode().gaussian())
                                .gaussian())
                        .toList(),
                sweeps < 0 ? 0 : new Correction(system, strategy, point, sweeps).logDensity() - point.value());
    }

    /** The centre and a point at sqrt(d + 1) on each side of each axis, with equal second moments to the normal's. */
    private Integration.Result design(Axes axes, Conditional centre, Map<Integer, Probe> probes, boolean centred) {
        int size = axes.size();
        double radius = Math.sqrt(size + 1.0);
        Probe origin = probe(mode, -1);
        List<Integration.Node> nodes = new ArrayList<>(List.of(node(axes, new double[size], centre, 1 / (size + 1.0))));
        for (int side = 0; side < 2 * size; side++) {
            Probe probe = probes.get(side);
            if (probe != null) {
                double[] u = new double[size];
                u[side % size] = side < size ? -radius : radius;
                nodes.add(node(
                        axes,
                        u,
                        carried(centre, origin, probe, radius / probe.reach, axes.theta(u)),
                        0.5 / (size + 1)));
            }
        }
        HyperDensity density = new HyperDensity(
                nodes.stream().map(Integration.Node::u).toList(),
                nodes.stream().map(Integration.Node::logDensity).toList());
        return new Integration.Result(NAME, axes, nodes, density, 2 * size - probes.size(), centred);
    }

    private static Integration.Node node(Axes axes, double[] u, Conditional conditional, double weight) {
        return new Integration.Node(
                u,
                conditional,
                conditional.logDensity() - Vectors.dot(u, u) / 2 + axes.logJacobian(u),
                Math.log(weight) - Arrays.stream(u).map(Normal::logDensity).sum());
    }

    /** The centre's posterior, moved by a share of the way from the mode to a probe. */
    private static Conditional carried(Conditional centre, Probe origin, Probe probe, double share, double[] theta) {
        Function<List<Marginal>, List<Marginal>> move = marginals -> IntStream.range(0, marginals.size())
                .<Marginal>mapToObj(j -> new Carried(
                        marginals.get(j),
                        origin.coefficients.get(j).location(),
                        share
                                * (probe.coefficients.get(j).location()
                                        - origin.coefficients.get(j).location()),
                        Math.pow(
                                probe.coefficients.get(j).scale()
                                        / origin.coefficients.get(j).scale(),
                                share)))
                .toList();
        return new Conditional(
                theta,
                centre.laplace(),
                centre.logDensity(),
                Vectors.plus(centre.mean(), share, Vectors.plus(probe.x, -1, origin.x)),
                centre.covariance(),
                centre.shape(),
                move.apply(centre.coefficients()),
                move.apply(centre.uncorrected()),
                centre.shares(),
                centre.lean(),
                centre.sweeps(),
                centre.converged());
    }

    /** A marginal stretched about a pivot, and then shifted. */
    private record Carried(Marginal inner, double pivot, double shift, double stretch) implements Marginal {
        @Override
        public double density(double x) {
            return inner.density(pivot + (x - shift - pivot) / stretch) / stretch;
        }

        @Override
        public double lowest() {
            return pivot + shift + stretch * (inner.lowest() - pivot);
        }

        @Override
        public double highest() {
            return pivot + shift + stretch * (inner.highest() - pivot);
        }
    }
}
