package org.posterra.families;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Beta;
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

/**
 * The family {@code beta}, for proportions: y ~ Beta(mu phi, (1 - mu) phi), so that Var y = mu (1 - mu) / (1 + phi)
 * (Ferrari and Cribari-Neto 2004). The precision phi is {@code family.phi}.
 */
@Component
public final class BetaRate implements Family {
    @Override
    public String name() {
        return "beta";
    }

    @Override
    public List<Link> links() {
        return LogProbabilities.LINKS;
    }

    @Override
    public double[] samples() {
        return new double[] {0.25, 0.75};
    }

    @Override
    public int suitability(Response response) {
        // Values that stay far below 1 could as well be amounts in a large unit.
        return response.least() > 0 && response.greatest() > 0.5 && response.greatest() < 1 ? 3 : 0;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(
                value -> value > 0 && value < 1,
                "the beta family needs values strictly between 0 and 1. Divide percentages by 100. For exact zeros or ones,"
                        + " use the ordbeta family, or model the counts behind them with --trials.");
        double[] y = response.values();
        double mean = StatUtils.mean(y);
        double raw = Math.max(0.5, mean * (1 - mean) / Continuous.variance(response, y) - 1);
        return new Continuous(
                Continuous.precision("family.phi", raw, priors),
                link.apply(mean) - StatUtils.mean(response.offset()),
                densities(y, link));
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.of(new Share(MeanCurve.of(link), precision(parameters)));
    }

    /** The precision whose variance is the posterior mean of the variances, where log precision is the first parameter. */
    static double precision(Outcome.Expectation parameters) {
        return 1 / parameters.of(theta -> 1 / (1 + Math.exp(theta[0]))) - 1;
    }

    private record Share(MeanCurve curve, double phi) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            double mu = curve.mean(eta);
            return Tails.beta(y, phi * mu, phi * (1 - mu));
        }
    }

    /** The likelihood of values strictly between 0 and 1, as a function of log phi. */
    static DoubleFunction<Likelihood> densities(double[] y, Link link) {
        double[] logs = Arrays.stream(y).map(Math::log).toArray();
        double[] logComplements =
                Arrays.stream(y).map(value -> Math.log1p(-value)).toArray();
        return logPhi -> new Density(
                y,
                logs,
                logComplements,
                new LogProbabilities(link),
                Math.exp(logPhi),
                logPhi,
                LogGamma.of(Math.exp(logPhi), logPhi),
                new double[4]);
    }

    private record Density(
            double[] y,
            double[] logs,
            double[] logComplements,
            LogProbabilities p,
            double phi,
            double logPhi,
            double normaliser,
            double[] scratch)
            implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            p.at(eta);
            double a = phi * p.mu;
            double b = phi * p.complement;
            return normaliser
                    + (a - 1) * logs[row]
                    + (b - 1) * logComplements[row]
                    - LogGamma.of(a, logPhi + p.success[0])
                    - LogGamma.of(b, logPhi + p.failure[0]);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            p.at(eta);
            LogProbabilities.set(out, normaliser - logs[row] - logComplements[row], 0, 0, 0);
            addSide(phi * p.mu, p.success, logs[row], out);
            addSide(phi * p.complement, p.failure, logComplements[row], out);
        }

        /** Adds shape times logY less log Gamma(shape), in which the first part is its own derivative in log shape. */
        private void addSide(double shape, double[] logShare, double logY, double[] out) {
            LogGamma.derivatives(shape, logPhi + logShare[0], scratch);
            for (int order = 0; order < 4; order++) {
                scratch[order] = shape * logY - scratch[order];
            }
            LogProbabilities.addComposition(scratch, logShare, out);
        }

        @Override
        public double cdf(int row, double eta) {
            p.at(eta);
            return Math.min(p.mu, p.complement) * phi < 1e-12
                    ? p.complement
                    : Math.max(0, Math.min(1, Beta.regularizedBeta(y[row], phi * p.mu, phi * p.complement)));
        }

        /** A draw can round to an end of the interval, where the density does not exist. */
        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            p.at(eta);
            return Math.max(
                    Double.MIN_NORMAL,
                    Math.min(Math.nextDown(1.0), Variates.beta(phi * p.mu, phi * p.complement, random)));
        }
    }
}
