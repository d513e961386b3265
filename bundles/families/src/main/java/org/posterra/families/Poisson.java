package org.posterra.families;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Tails;
import org.posterra.numeric.Variates;

/** Counts: P(y) = mu^y exp(-mu) / y!, with mu = exp(eta). An exposure enters as {@code offset(log(exposure))}. */
@Component
public final class Poisson implements Family {
    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public int suitability(Response response) {
        return response.isCountsUpTo(Double.POSITIVE_INFINITY) ? RESERVE : 0;
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return CountOutcome.of(
                link,
                (y, mu, n) -> CountOutcome.isShort(y, -mu)
                        ? CountOutcome.sum(y, -mu, k -> mu / (k + 1))
                        : 1 - Tails.gamma(y + 1, mu));
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        return new Counts(response, name()) {
            @Override
            public List<Hyperparameter> hyperparameters() {
                return List.of();
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Density(this);
            }
        };
    }

    private record Density(Counts data) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return data.counts[row] * eta - Math.exp(eta) - data.logFactorial[row];
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            double mu = Math.exp(eta);
            LogProbabilities.set(out, logDensity(row, eta), data.counts[row] - mu, -mu, -mu);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return Variates.poisson(Math.exp(eta), random);
        }

        @Override
        public double cdf(int row, double eta) {
            double mu = Math.exp(eta);
            return CountTails.cdf(
                    data.counts[row], Double.POSITIVE_INFINITY, Math.exp(logDensity(row, eta)), k -> mu / (k + 1));
        }
    }
}
