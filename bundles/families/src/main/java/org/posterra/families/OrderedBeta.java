package org.posterra.families;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Tails;
import org.posterra.numeric.Vectors;

/**
 * The family {@code ordbeta}, for shares that may be 0 or 1 (Kubinec 2023). With g the logistic function, P(y = 0) = 1 -
 * g(eta - cut0) and P(y = 1) = g(eta - cut1); any other y is Beta(mu phi, (1 - mu) phi) with mu = g(eta). The parameters
 * are {@code family.phi}, {@code family.cut0} and {@code family.cut1}.
 */
@Component
public final class OrderedBeta implements Family {
    @Override
    public String name() {
        return "ordbeta";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOGIT);
    }

    @Override
    public double[] samples() {
        return new double[] {0.25, 0.75};
    }

    /** Small amounts with zeros also lie between 0 and 1, so only values that reach 1 are surely shares. */
    @Override
    public int suitability(Response response) {
        if (response.isCountsUpTo(1) || response.least() < 0 || response.greatest() > 1) {
            return 0;
        }
        return response.greatest() == 1 ? 9 : response.least() == 0 && response.greatest() > 0.5 ? 3 : 0;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(
                value -> value >= 0 && value <= 1,
                "the ordbeta family needs values from 0 to 1. Divide percentages by 100.");
        if (response.isCountsUpTo(1)) {
            throw new InputException("Attribute " + Words.quote(response.name())
                    + " is 0 or 1 in every feature, with no share between. Use the binomial family.");
        }
        double[] y = response.values();
        double mean = StatUtils.mean(y);
        double raw = Math.max(0.5, mean * (1 - mean) / Continuous.variance(response, y) - 1);
        DoubleUnaryOperator logOdds = end ->
                link.apply((Arrays.stream(y).filter(value -> value == end).count() + 0.5) / (y.length + 1));
        double cut0 = link.apply(mean) + logOdds.applyAsDouble(0);
        double cut1 = link.apply(mean) - logOdds.applyAsDouble(1);
        return new Shares(
                y,
                BetaRate.densities(Vectors.map(y, value -> value > 0 && value < 1 ? value : 0.5), link),
                link.apply(mean) - StatUtils.mean(response.offset()),
                List.of(
                        Continuous.precision("family.phi", raw, priors),
                        priors.real("family.cut0", Prior.normal(cut0, 4), cut0),
                        priors.real("family.cut1", Prior.normal(cut1, 4), cut1)));
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.of(new Cuts(
                BetaRate.precision(parameters), parameters.of(theta -> theta[1]), parameters.of(theta -> theta[2])));
    }

    private record Cuts(double phi, double cut0, double cut1) implements Outcome {
        double zero(double eta) {
            return Link.LOGIT.invert(cut0 - eta);
        }

        double one(double eta) {
            return Link.LOGIT.invert(eta - cut1);
        }

        @Override
        public MeanCurve curve() {
            return MeanCurve.like(Link.LOGIT, eta -> one(eta) + (1 - zero(eta) - one(eta)) * Link.LOGIT.invert(eta));
        }

        @Override
        public double cdf(double y, double eta, double trials) {
            if (y < 0 || y >= 1) {
                return y < 0 ? 0 : 1;
            }
            double between = Math.max(0, 1 - zero(eta) - one(eta));
            return Math.min(
                    1,
                    zero(eta) + between * Tails.beta(y, phi * Link.LOGIT.invert(eta), phi * Link.LOGIT.invert(-eta)));
        }
    }

    private record Shares(
            double[] y, DoubleFunction<Likelihood> between, double centre, List<Hyperparameter> hyperparameters)
            implements Observations {
        @Override
        public Likelihood at(double[] theta) {
            return new Density(
                    y,
                    between.apply(theta[0]),
                    new Cuts(Math.exp(theta[0]), theta[1], theta[2]),
                    Math.log(Math.max(0, -Math.expm1(theta[1] - theta[2]))),
                    new LogProbabilities(Link.LOGIT));
        }

        @Override
        public boolean isDiscrete() {
            return false;
        }

        @Override
        public boolean hasMass(int row) {
            return extreme(row) != 0;
        }

        @Override
        public int extreme(int row) {
            return y[row] == 0 ? -1 : y[row] == 1 ? 1 : 0;
        }
    }

    /** The chance of a value between the ends is g(eta - cut0) (1 - g(eta - cut1)) (1 - exp(cut0 - cut1)). */
    private record Density(double[] y, Likelihood between, Cuts cuts, double logGap, LogProbabilities p)
            implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            if (y[row] == 0 || y[row] == 1) {
                return y[row] == 0 ? p.at(eta - cuts.cut0).failure[0] : p.at(eta - cuts.cut1).success[0];
            }
            return logGap
                    + p.at(eta - cuts.cut0).success[0]
                    + p.at(eta - cuts.cut1).failure[0]
                    + between.logDensity(row, eta);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            if (y[row] == 0 || y[row] == 1) {
                System.arraycopy(
                        y[row] == 0 ? p.at(eta - cuts.cut0).failure : p.at(eta - cuts.cut1).success, 0, out, 0, 4);
                return;
            }
            between.derivatives(row, eta, out);
            out[0] += logGap;
            Vectors.addScaled(out, 1, p.at(eta - cuts.cut0).success);
            Vectors.addScaled(out, 1, p.at(eta - cuts.cut1).failure);
        }

        @Override
        public double cdf(int row, double eta) {
            return cuts.cdf(y[row], eta, 1);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            double u = random.nextDouble();
            return u < cuts.zero(eta) ? 0 : 1 - u < cuts.one(eta) ? 1 : between.sample(row, eta, random);
        }
    }
}
