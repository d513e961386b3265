package org.posterra.families;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.LogGamma;
import org.posterra.numeric.Tails;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/**
 * The family {@code gamma}, for positive amounts: y ~ Gamma(shape k, rate k / mu) with mu = exp(eta), so that Var y =
 * mu^2 / k. The shape is {@code family.shape}.
 */
@Component
public final class GammaAmount implements Family {
    @Override
    public String name() {
        return "gamma";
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
        return Continuous.isPositiveAmount(response) ? 6 : 0;
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.of(new Amount(MeanCurve.of(link), 1 / parameters.of(theta -> Math.exp(-theta[0]))));
    }

    private record Amount(MeanCurve curve, double shape) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            return Tails.gamma(shape, y > 0 ? shape * y * Math.exp(-eta) : 0);
        }

        @Override
        public boolean movesWithEta() {
            return true;
        }
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(
                value -> value > 0,
                "the gamma family needs values above zero. For amounts that can be zero, use tweedie.");
        double[] logs = Arrays.stream(response.values()).map(Math::log).toArray();
        double[] net = Arrays.stream(Vectors.plus(logs, -1, response.offset()))
                .map(Math::exp)
                .toArray();
        double mean = StatUtils.mean(net);
        return new Continuous(
                Continuous.precision("family.shape", mean * mean / Continuous.variance(response, net), priors),
                Math.log(mean),
                logShape -> new Density(
                        logs,
                        Math.exp(logShape),
                        Math.exp(logShape) * logShape - LogGamma.of(Math.exp(logShape), logShape)));
    }

    private record Density(double[] logs, double shape, double normaliser) implements Likelihood {
        private double scaled(int row, double eta) {
            return shape * Math.exp(logs[row] - eta);
        }

        @Override
        public double logDensity(int row, double eta) {
            return normaliser + shape * (logs[row] - eta) - logs[row] - scaled(row, eta);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            double scaled = scaled(row, eta);
            LogProbabilities.set(out, logDensity(row, eta), scaled - shape, -scaled, scaled);
        }

        @Override
        public double cdf(int row, double eta) {
            return Tails.gamma(shape, scaled(row, eta));
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return Math.max(Double.MIN_NORMAL, Math.exp(eta + Variates.logGamma(shape, random)) / shape);
        }
    }
}
