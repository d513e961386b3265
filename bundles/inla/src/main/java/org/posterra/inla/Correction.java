package org.posterra.inla;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.posterra.fitting.laplace.Expansion;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.family.Likelihood;
import org.posterra.model.latent.GaussianMixture;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * Corrects the Gaussian approximation at the latent mode for the likelihood's skew, by expectation propagation (Minka
 * 2001; Cseke and Heskes 2011): sites are adjusted until each eta's marginal has its tilted mean and variance.
 *
 * <p>Moving the mean needs only solves with the existing factor, and is of full rank. When the data are so sparse that
 * the variances move too, the sites' curvatures are updated and the precision factorised again: a sweep. The
 * approximation of p(y | theta) improves with it, which matters for yes/no data.
 */
final class Correction {
    private static final int MOST_SWEEPS = 60;
    /** A last move of the means by so many standard deviations leaves an error of about its square. */
    private static final double MEAN_TOLERANCE = 0.15;

    private static final double VARIANCE_TOLERANCE = 0.08;

    private final LatentSystem system;
    private final Strategy strategy;
    private final LaplacePoint point;

    /** Outliers then get a flat site where a convex one would leave their neighbours no proper cavity. */
    private final boolean heavyTails;

    private ConstrainedGaussian gaussian;
    private SymmetricMatrix covariance;
    private double[] x;
    private TiltedMoments.Marginals marginals;
    private TiltedMoments tilted;
    private int sweeps;
    private boolean converged = true;

    /** What the tilted moments ask of the sites, and the size of that change in tolerances. */
    private record Update(double[] slope, double[] curvature, double size) {}

    /**
     * Corrects the approximation at a point whose value is finite.
     *
     * @param plannedSweeps how many sweeps the centre of the design took, or -1 for the centre itself. Other points take
     *     as many, and more only if far from done, so that the correction is a smooth function of theta.
     */
    Correction(LatentSystem system, Strategy strategy, LaplacePoint point, int plannedSweeps) {
        this.strategy = strategy;
        this.system = system;
        this.point = point;
        heavyTails = system.model.observations().hasHeavyTails();
        Expansion mode = point.mode().expansion();

        gaussian = point.mode().gaussian();
        covariance = point.covariance();
        x = mode.x();
        marginals = new TiltedMoments.Marginals(
                mode.eta(), system.products.quadraticForms(covariance.values()), mode.slope(), mode.curvature());
        tilted = new TiltedMoments(marginals, this::likelihood, system.model.observations());
        if (system.model.observations().isGaussian()) {
            return;
        }
        if (strategy.propagates() && heavyTails) {
            sweep(
                    new Update(
                            new double[mode.eta().length], Vectors.map(mode.curvature(), own -> Math.max(0, -own)), 0),
                    1);
        }
        if (strategy.propagates()) {
            iterate(plannedSweeps);
        } else if (strategy == Strategy.SIMPLIFIED) {
            double[] pull = new double[mode.eta().length];
            Arrays.setAll(pull, i -> mode.third()[i] * marginals.variance()[i] / 2);
            move(pull, mode.curvature());
        }
    }

    private Likelihood likelihood() {
        return system.model.likelihood(point.position());
    }

    private void iterate(int plannedSweeps) {
        Update update = propose();
        double damping = 1;
        while (!(update.size <= (plannedSweeps < 0 ? 1 : 2.5)) || sweeps < plannedSweeps) {
            // Sites that share an effect all move at once and can overshoot, so a large change is taken in part.
            if (sweeps == MOST_SWEEPS || !sweep(update, damping * Math.min(1, 6 / update.size))) {
                converged = false;
                return;
            }
            Update next = propose();
            damping = next.size > update.size ? Math.max(0.2, damping / 2) : Math.min(1, 1.2 * damping);
            update = next;
            sweeps++;
        }
        move(update.slope, marginals.curvature());
    }

    private Update propose() {
        int size = marginals.eta().length;
        double[] slope = new double[size];
        double[] curvature = new double[size];
        for (int i = 0; i < size; i++) {
            if (marginals.variance()[i] > 0) {
                // The floor keeps a tilted distribution that falls between two nodes of the rule from being a spike.
                double variance = Math.max(tilted.variance[i], marginals.variance()[i] / 20);
                curvature[i] = 1 / variance - 1 / marginals.variance()[i];
                curvature[i] = heavyTails ? Math.max(-marginals.curvature()[i], curvature[i]) : curvature[i];
                slope[i] = (tilted.mean[i] - marginals.eta()[i])
                        * (curvature[i] + 1 / marginals.variance()[i]);
            }
        }
        double[] shift = smooth(slope);
        Arrays.setAll(shift, i -> shift[i] / Math.sqrt(Math.max(marginals.variance()[i], Double.MIN_NORMAL)));
        // Smoothing the change in W as if it were data gives the relative change in precision around each eta.
        double change = Math.max(
                Vectors.largest(shift) / MEAN_TOLERANCE, Vectors.largest(smooth(curvature)) / VARIANCE_TOLERANCE);
        return new Update(slope, curvature, change);
    }

    /** A H^-1 A' b. */
    private double[] smooth(double[] b) {
        SparseRows a = system.model.matrix();
        return a.times(gaussian.solve(a.transposeTimes(b)));
    }

    private boolean sweep(Update update, double firstShare) {
        ConstrainedGaussian next = system.newGaussian();
        for (double share = firstShare; share > firstShare / 100; share /= 2) {
            double[] curvature = Vectors.plus(marginals.curvature(), share, update.curvature);
            if (system.factor(next, point.mode().priorPrecision(), curvature)) {
                gaussian = next;
                covariance = gaussian.covariance();
                move(Vectors.scaled(update.slope, share), curvature);
                return true;
            }
        }
        return false;
    }

    /** Moves to the mean implied by changed sites, whose curvatures the current factor already holds. */
    private void move(double[] slopeChange, double[] curvature) {
        SparseRows a = system.model.matrix();
        double[] step = gaussian.solve(a.transposeTimes(slopeChange));
        double[] shift = a.times(step);
        double[] slope = new double[shift.length];
        Arrays.setAll(slope, i -> marginals.slope()[i] + slopeChange[i] - curvature[i] * shift[i]);
        x = Vectors.plus(x, 1, step);
        marginals = new TiltedMoments.Marginals(
                Vectors.plus(marginals.eta(), 1, shift),
                system.products.quadraticForms(covariance.values()),
                slope,
                curvature);
        tilted = new TiltedMoments(marginals, this::likelihood, system.model.observations());
    }

    /** log p(theta, y), corrected if the strategy does that. */
    double logDensity() {
        if (!strategy.propagates()) {
            return point.value();
        }
        double[] deviation = Vectors.plus(x, -1, system.priorMean);
        return system.logPriorConstant(point.position())
                - (Vectors.dot(deviation, point.mode().priorPrecision().times(deviation)) + gaussian.logDeterminant())
                        / 2
                + tilted.logNormaliser;
    }

    /** What is kept of this point once its factor is let go. */
    Conditional result() {
        double[] theta = point.position();
        double logDensity = logDensity();
        List<Marginal> corrected = new ArrayList<>();
        List<Marginal> uncorrected = new ArrayList<>();
        for (int j = 0; j < system.model.fixed().basis().size(); j++) {
            Coefficient atMode = Coefficient.of(
                    system.model, j, point.mode().expansion().x(), point.mode().gaussian());
            uncorrected.add(atMode.gaussian());
            corrected.add(
                    switch (strategy) {
                        case GAUSSIAN -> atMode.gaussian();
                        case SIMPLIFIED ->
                            Coefficient.of(system.model, j, x, gaussian)
                                    .simplified(
                                            system.model,
                                            point.mode().expansion().third());
                        case LAPLACE -> atMode.laplace(system, point, () -> converged = false);
                        case AUTO ->
                            Coefficient.of(system.model, j, x, gaussian)
                                    .propagated(system.model, marginals, tilted, likelihood());
                    });
        }
        return new Conditional(
                theta,
                point.value(),
                logDensity,
                x,
                covariance,
                new GaussianMixture.Shape(
                        system.model.priorSettings(theta), system.dataPrecision(marginals.curvature())),
                corrected,
                uncorrected,
                Criteria.Shares.of(tilted),
                strategy.propagates() && !system.model.observations().isGaussian()
                        ? Lean.of(system.model.matrix(), gaussian, marginals.variance(), tilted.thirdCumulant)
                        : new Lean(1, new double[x.length]),
                sweeps,
                converged && Double.isFinite(logDensity));
    }
}
