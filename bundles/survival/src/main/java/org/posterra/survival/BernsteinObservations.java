package org.posterra.survival;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Differentiable;
import org.posterra.numeric.Normal;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Hamiltonian;
import org.posterra.numeric.sparse.SparseRows;

/**
 * Times under a Bernstein baseline, with the priors of Zhou and Hanson (2018): weights Dirichlet(alpha, ..., alpha),
 * alpha Gamma(1, 1), and (theta1, theta2) normal about the parametric estimate with ten times its covariance.
 */
final class BernsteinObservations extends SurvivalFamily.Observed {
    private static final int J = BernsteinCurve.DEGREE;
    private static final int FIRST = BernsteinCurve.FIRST_WEIGHT;
    private static final double INFLATION = 10;

    /** The weights' sum before scaling is not identified. Held near this, softplus bends where weights become small. */
    private static final double TOTAL = 100;

    private static final double TOTAL_LOG_SD = 0.05;
    private static final double NEGLIGIBLE = -1.5;
    private static final int STRETCHES = 2;

    private final Response response;
    private final BernsteinBaseline baseline;
    private final double[] centre;
    private final double[][] precision;
    private final List<Hyperparameter> hyperparameters = new ArrayList<>();

    BernsteinObservations(Response response, BernsteinBaseline baseline, double[] centre, double[][] covariance) {
        super(response, baseline);
        this.response = response;
        this.baseline = baseline;
        this.centre = centre;
        precision = Dense.inverse(covariance);
        for (int j = 0; j < 2; j++) {
            double mean = centre[j];
            double sd = Math.sqrt(covariance[j][j]);
            hyperparameters.add(shown(
                    "theta" + (j + 1),
                    Hyperparameter.Scale.PLAIN,
                    mean,
                    Prior.normal(mean, sd * sd),
                    t -> Normal.logDensity((t - mean) / sd) - Math.log(sd)));
        }
        hyperparameters.add(shown("alpha", Hyperparameter.Scale.LOG, 0, Prior.gamma(1, 1), t -> t - Math.exp(t)));
        hyperparameters.addAll(Collections.nCopies(J, Hyperparameter.hidden(TOTAL / J, t -> 0)));
    }

    private static Hyperparameter shown(
            String name, Hyperparameter.Scale scale, double start, Prior prior, DoubleUnaryOperator logPrior) {
        return new Hyperparameter(
                "baseline." + name,
                scale,
                start,
                logPrior,
                new Priors.Setting("baseline." + name, prior.text(), true),
                Map.of(),
                true);
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    @Override
    public Likelihood at(double[] theta) {
        return baseline.likelihood(times, theta);
    }

    /** Equal weights give the centring distribution itself, and so the parametric fit. */
    @Override
    public Observations given(SparseRows covariates) {
        Differentiable logLikelihood = (at, gradient) -> {
            double[] theta = Vectors.join(new double[] {at[0], at[1], 0}, Vectors.filled(J, TOTAL / J));
            double[] beta = Arrays.copyOfRange(at, 2, at.length);
            double[] eta = Vectors.plus(covariates.times(beta), 1, response.offset());
            double[] own = new double[theta.length];
            double value = new BernsteinScore(baseline, times, eta).at(theta, own);
            // A slight ridge keeps the search finite when a category has no events.
            double[] byBeta = Vectors.plus(covariates.transposeTimes(at(theta).slopes(eta)), -0.01, beta);
            System.arraycopy(Vectors.join(Arrays.copyOf(own, 2), byBeta), 0, gradient, 0, at.length);
            return value - 0.005 * Vectors.dot(beta, beta);
        };
        Differentiable.Place start = logLikelihood.start(Arrays.copyOf(centre, 2 + covariates.columns()));
        if (!Double.isFinite(start.value())) {
            throw new InputException(
                    "The parametric fit that centres the baseline cannot start. Look for extreme times or offsets, or try --centre loglogistic.");
        }
        QuasiNewton.Mode<Differentiable.Place> fit = QuasiNewton.maximise(start, 1e-3);
        double[][] covariance = fit.curvature().rebuild(value -> INFLATION / value);
        return new BernsteinObservations(
                response, baseline, Arrays.copyOf(fit.point().position(), 2), Arrays.copyOf(covariance, 2));
    }

    double logPrior(double[] theta, double[] gradient) {
        double[] gap = Vectors.plus(Arrays.copyOf(theta, 2), -1, centre);
        double[] pull = Dense.times(precision, gap);
        double alpha = Math.exp(theta[2]);
        if (!(alpha > 1e-8 && alpha < 1e8)) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] sizes = Vectors.map(Arrays.copyOfRange(theta, FIRST, FIRST + J), BernsteinCurve::softplus);
        double total = Arrays.stream(sizes).sum();
        double logWeights = Arrays.stream(theta, FIRST, FIRST + J)
                        .map(own -> own < -30 ? own : Math.log(BernsteinCurve.softplus(own)))
                        .sum()
                - J * Math.log(total);
        double excess = Math.log(total / TOTAL) / TOTAL_LOG_SD;
        double value = -Vectors.dot(gap, pull) / 2
                + theta[2]
                - alpha
                + Gamma.logGamma(J * alpha)
                - J * Gamma.logGamma(alpha)
                + (alpha - 1) * logWeights
                - J * Math.log(total)
                - excess * excess / 2;
        gradient[0] -= pull[0];
        gradient[1] -= pull[1];
        gradient[2] += 1 + alpha * (J * Gamma.digamma(J * alpha) - J * Gamma.digamma(alpha) + logWeights - 1);
        for (int k = 0; k < J; k++) {
            double slope = Link.LOGIT.invert(theta[FIRST + k]);
            value -= BernsteinCurve.softplus(-theta[FIRST + k]);
            gradient[FIRST + k] += (alpha - 1) * (theta[FIRST + k] < -30 ? 1 : slope / sizes[k])
                    - slope * (J * alpha + excess / TOTAL_LOG_SD) / total
                    + 1
                    - slope;
        }
        return value;
    }

    @Override
    public Optional<Sampler> sampler() {
        double[] sds = Vectors.join(
                new double[] {1 / Math.sqrt(precision[0][0]), 1 / Math.sqrt(precision[1][1]), 0.4},
                Vectors.filled(J, 2));
        Hamiltonian alone = new Hamiltonian(sds);
        Hamiltonian withLevel = new Hamiltonian(Vectors.join(sds, 0.1));
        return Optional.of((theta, eta, shift, warmUp, random) -> {
            // The last coordinate is the mean of eta and not the shift, so that its draws can teach the mass matrix.
            double level = shift.isPresent() ? StatUtils.mean(eta) : 0;
            BernsteinScore score = new BernsteinScore(baseline, times, Vectors.map(eta, own -> own - level));
            Differentiable posterior = (at, gradient) -> score.at(at, gradient)
                    + logPrior(at, gradient)
                    + shift.map(prior -> {
                                double gap = at[FIRST + J] - level - prior.mean();
                                gradient[FIRST + J] -= prior.precision() * gap;
                                return -prior.precision() * gap * gap / 2;
                            })
                            .orElse(0.0);
            double[] moved = shift.isPresent()
                    ? withLevel.step(posterior, Vectors.join(theta, level), warmUp, random)
                    : alone.step(posterior, theta, warmUp, random);
            double[] next = Arrays.copyOf(stretch(posterior, moved, random), FIRST + J + 1);
            next[FIRST + J] -= level;
            return next;
        });
    }

    /**
     * Metropolis steps that change alpha and stretch the logarithms of the negligible weights to match. Those are
     * exponential with rate alpha, a funnel in which Hamiltonian steps of one length are slow.
     */
    static double[] stretch(Differentiable posterior, double[] from, RandomGenerator random) {
        Differentiable.Place place = posterior.start(from);
        for (int step = 0; step < STRETCHES; step++) {
            double change = 0.7 * random.nextGaussian();
            double[] to = place.position().clone();
            to[2] += change;
            double logJacobian = 0;
            for (int k = FIRST; k < FIRST + J; k++) {
                if (to[k] < NEGLIGIBLE) {
                    to[k] = NEGLIGIBLE + (to[k] - NEGLIGIBLE) * Math.exp(-change);
                    logJacobian -= change;
                }
            }
            Differentiable.Place next = place.moveTo(to);
            place = next.value() - place.value() + logJacobian > -random.nextExponential() ? next : place;
        }
        return place.position();
    }

    @Override
    public boolean isMixture() {
        return true;
    }
}
