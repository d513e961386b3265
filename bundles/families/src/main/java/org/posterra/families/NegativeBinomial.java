package org.posterra.families;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Beta;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.RisingFactorial;
import org.posterra.numeric.Tails;
import org.posterra.numeric.Variates;

/**
 * Overdispersed counts: Poisson with a gamma-distributed mean, so that Var y = mu + mu^2 / r with mu = exp(eta). The
 * size r is {@code family.size}; large values approach the Poisson.
 */
@Component
public final class NegativeBinomial implements Family {
    private static final int LONGEST_SUM = 200;

    @Override
    public String name() {
        return "negbinomial";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public int suitability(Response response) {
        return response.looksLikeCounts() && !response.isYesOrNo() ? 9 : 0;
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        double size = 1 / parameters.of(theta -> Math.exp(-theta[0]));
        return CountOutcome.of(link, (y, mu, n) -> {
            double logFirst = -size * Math.log1p(mu / size);
            return CountOutcome.isShort(y, logFirst)
                    ? CountOutcome.sum(y, logFirst, k -> mu / (mu + size) * (size + k) / (k + 1))
                    : Tails.beta(size / (mu + size), size, y + 1);
        });
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        Hyperparameter size = priors.positive("family.size", Prior.lognormal(2, 4), 5);
        return new Counts(response, name()) {
            @Override
            public List<Hyperparameter> hyperparameters() {
                return List.of(size);
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Density(this, Math.exp(theta[0]), theta[0], new LogProbabilities(Link.LOGIT));
            }
        };
    }

    /** With p = mu / (mu + r), whose logit is eta - log r, the density is a constant times p^y (1 - p)^r. */
    private record Density(Counts data, double size, double logSize, LogProbabilities p) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            p.at(eta - logSize);
            return RisingFactorial.log(size, logSize, data.counts[row])
                    - data.logFactorial[row]
                    + p.weighted(0, data.counts[row], size);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            p.derivatives(logDensity(row, eta), data.counts[row], size, out);
        }

        @Override
        public double cdf(int row, double eta) {
            double y = data.counts[row];
            double logMass = logDensity(row, eta);
            return y > LONGEST_SUM || logMass < -600
                    ? Math.max(0, Math.min(1, Beta.regularizedBeta(p.complement, size, y + 1)))
                    : CountTails.cdf(
                            y, Double.POSITIVE_INFINITY, Math.exp(logMass), k -> p.mu * (size + k) / (k + 1), true, 0);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return Variates.poisson(Math.exp(eta - logSize + Variates.logGamma(size, random)), random);
        }
    }
}
