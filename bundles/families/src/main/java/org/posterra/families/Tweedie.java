package org.posterra.families;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Vectors;

/**
 * The family {@code tweedie}, for amounts that may be zero: the {@link CompoundPoisson} distribution with mean exp(eta),
 * dispersion {@code family.phi} and power {@code family.power}. Phi has the unit of y^(2 - p), so its default prior is on
 * phi over the data's mean to that power.
 */
@Component
public final class Tweedie implements Family {
    /** Among counts up to this, the distribution has spikes at whole numbers and is no better than a count's own. */
    private static final double SMALL_COUNTS = 50;

    /** Unless some value is below this share of the mean, it has nothing that the gamma family lacks. */
    private static final double NEAR_ZERO = 0.02;

    @Override
    public String name() {
        return "tweedie";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public double[] samples() {
        return new double[] {0.5, 2};
    }

    @Override
    public int suitability(Response response) {
        boolean reachesZero = response.least() >= 0 && response.least() < NEAR_ZERO * StatUtils.mean(response.values());
        return reachesZero && response.couldBeMeasured() && !response.isCountsUpTo(SMALL_COUNTS) ? 5 : 0;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(
                value -> value >= 0,
                "the tweedie family needs values that are not negative. Correct them, or use another family.");
        double[] y = response.values();
        double mean = StatUtils.mean(y);
        double raw = Continuous.variance(response, y) / Math.pow(mean, 1.5);
        return new Amounts(
                y,
                Continuous.logLevel(response),
                Math.log(mean),
                priors.positive("family.phi", Prior.lognormal(Math.log(raw) - 1, 4), raw / 2),
                priors.bounded("family.power", Hyperparameter.Scale.POWER, 1.5, new Prior("beta", 3, 3)));
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.of(distribution(parameters.of(theta -> theta[0]), parameters.of(theta -> theta[1])));
    }

    private static CompoundPoisson distribution(double logPhi, double logit) {
        return new CompoundPoisson(
                Math.exp(logPhi), Hyperparameter.Scale.POWER.natural(Math.max(-12, Math.min(12, logit))));
    }

    private static final class Amounts implements Observations {
        private static final int MOST_REMEMBERED = 12;

        private final double[] y;
        private final double centre;
        private final double logMean;
        private final Hyperparameter phi;
        private final Hyperparameter power;

        /** The series does not involve eta, so it is summed once for each row and each pair of parameters. */
        private final Map<List<Double>, Density> known = new ConcurrentHashMap<>();

        Amounts(double[] y, double centre, double logMean, Hyperparameter phi, Hyperparameter power) {
            this.y = y;
            this.centre = centre;
            this.logMean = logMean;
            this.phi = phi;
            this.power = power;
        }

        @Override
        public List<Hyperparameter> hyperparameters() {
            return List.of(phi, power);
        }

        @Override
        public Likelihood at(double[] theta) {
            if (known.size() > MOST_REMEMBERED) {
                known.clear();
            }
            return known.computeIfAbsent(List.of(theta[0], theta[1]), key -> {
                CompoundPoisson distribution = distribution(theta[0], theta[1]);
                return new Density(y, distribution, Vectors.map(y, distribution::logNormaliser));
            });
        }

        /** The default prior is stated at a power of 1.5, and moves with the power. */
        @Override
        public double logPriorCoupling(double[] theta) {
            double moved = theta[0] + (Hyperparameter.Scale.POWER.natural(theta[1]) - 1.5) * logMean;
            return phi.prior().isDefault()
                    ? phi.logPrior().applyAsDouble(moved) - phi.logPrior().applyAsDouble(theta[0])
                    : 0;
        }

        @Override
        public double centre() {
            return centre;
        }

        @Override
        public boolean isDiscrete() {
            return false;
        }

        @Override
        public boolean hasMass(int row) {
            return y[row] == 0;
        }

        @Override
        public int extreme(int row) {
            return y[row] == 0 ? -1 : 0;
        }
    }

    private record Density(double[] y, CompoundPoisson distribution, double[] normalisers) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return normalisers[row] + distribution.logKernel(y[row], eta);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            distribution.derivatives(y[row], eta, out);
            out[0] += normalisers[row];
        }

        @Override
        public double cdf(int row, double eta) {
            return distribution.cdf(y[row], eta, 1);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return distribution.sample(eta, random);
        }
    }
}
