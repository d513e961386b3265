package org.posterra.fitting.laplace;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.model.family.Likelihood;
import org.posterra.model.term.Term;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The Laplace approximation of log p(theta, y) at one theta (Tierney and Kadane 1986):
 *
 * <pre>log p(theta) + log |Q| / 2 + log p(y | x) - (x - m)' Q (x - m) / 2 - log |H| / 2</pre>
 *
 * where x is the latent mode and H = Q + A'WA. Its gradient costs one selected inverse and a solve for each
 * hyperparameter.
 */
public final class LaplacePoint implements QuasiNewton.Point<LaplacePoint> {
    /** For central differences of what is cheap in theta: priors and each observation's likelihood. */
    public static final double STEP = 1e-4;

    private final LatentSystem system;
    private final double[] theta;
    private final int[] free;
    private final Optional<LatentMode> mode;
    private final double value;
    private @Nullable Slopes slopes;

    /** The gradient, and the derivative of the latent mode in each hyperparameter. */
    private record Slopes(double[] gradient, double[][] drift, double[] skew, SymmetricMatrix covariance) {}

    public LaplacePoint(LatentSystem system, double[] theta, double[] start) {
        this(system, theta, IntStream.range(0, theta.length).toArray(), start);
    }

    /** As a function of the hyperparameters that {@code free} lists; the others stay as they are. */
    public LaplacePoint(LatentSystem system, double[] theta, int[] free, double[] start) {
        this(system, theta, free, start, Optional.empty());
    }

    private LaplacePoint(LatentSystem system, double[] theta, int[] free, double[] start, Optional<LatentMode> nearby) {
        this.free = free;
        this.system = system;
        this.theta = theta;
        double constant = priorConstant(system, theta);
        this.mode = Double.isFinite(constant)
                ? nearby.map(other -> LatentMode.near(other, system, theta, start))
                        .orElseGet(() -> LatentMode.find(system, theta, start))
                        .or(() -> LatentMode.find(system, theta, system.priorMean))
                : Optional.empty();
        this.value = mode.map(found ->
                        constant + found.expansion().value() - found.gaussian().logDeterminant() / 2)
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private static double priorConstant(LatentSystem system, double[] theta) {
        try {
            return system.logPriorConstant(theta);
        } catch (NotPositiveDefiniteException e) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    /** Only for a point whose value is finite. */
    public LatentMode mode() {
        return mode.orElseThrow();
    }

    @Override
    public double[] position() {
        return Vectors.select(theta, free);
    }

    /** All the hyperparameters. */
    public double[] theta() {
        return theta;
    }

    /** The covariance of the Gaussian approximation, which comes free if the gradient is known. */
    public synchronized SymmetricMatrix covariance() {
        return slopes == null ? mode().gaussian().covariance() : slopes.covariance;
    }

    /** The derivative of the latent mode in one of the free hyperparameters. */
    public double[] drift(int index) {
        return slopes().drift[index];
    }

    /** The derivative of the value in each observation's offset, the mode moving with it. */
    public double[] offsetGradient() {
        Expansion at = mode().expansion();
        SparseRows a = system.model.matrix();
        double[] skew = slopes().skew;
        double[] absorbed = a.times(mode().gaussian().solve(a.transposeTimes(skew)));
        return IntStream.range(0, skew.length)
                .mapToDouble(i -> at.slope()[i] + skew[i] - at.curvature()[i] * absorbed[i])
                .toArray();
    }

    /** Refuses a model that cannot even be evaluated where its search would start. */
    public LaplacePoint requireFinite() {
        if (!Double.isFinite(value)) {
            throw new InputException("The model cannot be fitted: no finite mode was found for its effects. Look for"
                    + " extreme values or no-data codes in the response, covariates and offset, and for priors that"
                    + " contradict the data.");
        }
        return this;
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public double[] gradient() {
        return slopes().gradient;
    }

    /** The search for the new mode starts from this one's, moved along its tangent. */
    @Override
    public LaplacePoint moveTo(double[] position) {
        double[] change = Vectors.plus(position, -1, position());
        double trusted = 1 / Math.max(1, Vectors.largest(change));
        double[] start = mode().expansion().x().clone();
        for (int j = 0; j < change.length; j++) {
            Vectors.addScaled(start, trusted * change[j], slopes().drift[j]);
        }
        return new LaplacePoint(system, Vectors.replaced(theta, free, position), free, start, mode);
    }

    private synchronized Slopes slopes() {
        if (slopes == null) {
            slopes = differentiate(mode());
        }
        return slopes;
    }

    /**
     * At the mode, moving x changes the value only through W in log |H|. With S = H^-1 and v the variances of eta,
     * d log |H| = tr(S dQ) + sum of v_i dW_i, where dW has a direct part and the part -l''' A dx.
     */
    private Slopes differentiate(LatentMode at) {
        Expansion expansion = at.expansion();
        SymmetricMatrix covariance = at.gaussian().covariance();
        double[] variances = system.products.quadraticForms(covariance.values());
        double[] skew = new double[variances.length];
        Arrays.setAll(skew, i -> variances[i] * expansion.third()[i] / 2);
        double[] skewPull = system.model.matrix().transposeTimes(skew);
        double[] deviation = Vectors.plus(expansion.x(), -1, system.priorMean);
        int firstOfFamily =
                theta.length - system.model.observations().hyperparameters().size();

        double[] gradient = new double[free.length];
        double[][] drift = new double[free.length][];
        Parallel.forEach(free.length, j -> {
            double[] up = shifted(free[j], STEP);
            double[] down = shifted(free[j], -STEP);
            double slope = (system.model.logPrior(up) - system.model.logPrior(down)) / (2 * STEP);
            double[] force;
            if (free[j] < firstOfFamily) {
                Term.Slope change = system.priorSlope(theta, free[j]);
                SymmetricMatrix falling = system.assemble(Vectors.scaled(change.weights(), -1));
                force = falling.times(deviation);
                slope += (change.logDeterminant() + Vectors.dot(deviation, force) + covariance.traceOfProduct(falling))
                        / 2;
            } else {
                double[] slopeChange = new double[variances.length];
                slope += likelihoodChange(up, down, expansion.eta(), variances, slopeChange);
                force = system.model.matrix().transposeTimes(slopeChange);
            }
            drift[j] = at.gaussian().solve(force);
            gradient[j] = slope + Vectors.dot(skewPull, drift[j]);
        });
        return new Slopes(gradient, drift, skew, covariance);
    }

    /** The derivative in theta of the sum of l + v l'' / 2; that of each l' goes into {@code slopeChange}. */
    private double likelihoodChange(
            double[] up, double[] down, double[] eta, double[] variances, double[] slopeChange) {
        Likelihood above = system.model.likelihood(up);
        Likelihood below = system.model.likelihood(down);
        double[] high = new double[4];
        double[] low = new double[4];
        double sum = 0;
        for (int i = 0; i < eta.length; i++) {
            above.derivatives(i, eta[i], high);
            below.derivatives(i, eta[i], low);
            sum += high[0] - low[0] + variances[i] * (high[2] - low[2]) / 2;
            slopeChange[i] = (high[1] - low[1]) / (2 * STEP);
        }
        return sum / (2 * STEP);
    }

    private double[] shifted(int index, double step) {
        double[] moved = theta.clone();
        moved[index] += step;
        return moved;
    }
}
