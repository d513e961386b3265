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
import org.posterra.numeric.Vectors;

/** y successes of n trials: P(y) = C(n, y) mu^y (1 - mu)^(n - y). With no trials given, n = 1: a yes/no value. */
@Component
public final class Binomial implements Family {
    @Override
    public String name() {
        return "binomial";
    }

    @Override
    public List<Link> links() {
        return LogProbabilities.LINKS;
    }

    @Override
    public boolean takesTrials() {
        return true;
    }

    @Override
    public int suitability(Response response) {
        if (Vectors.largest(response.trials()) > 1) {
            return RESERVE;
        }
        return response.trialsName().isPresent() || response.isCountsUpTo(1) ? 10 : 0;
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return CountOutcome.of(link, (y, mu, n) -> {
            double logFirst = n * Math.log1p(-mu);
            return CountOutcome.isShort(y, logFirst)
                    ? CountOutcome.sum(y, logFirst, k -> mu / (1 - mu) * (n - k) / (k + 1))
                    : Tails.beta(1 - mu, n - y, y + 1);
        });
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        return new CountsOfTrials(response, link, name()) {
            @Override
            public List<Hyperparameter> hyperparameters() {
                return List.of();
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Density(this, new LogProbabilities(this.link));
            }
        };
    }

    private record Density(CountsOfTrials data, LogProbabilities p) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            p.at(eta);
            return data.logChoose[row] + p.weighted(0, data.successes[row], data.trials[row] - data.successes[row]);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            p.derivatives(logDensity(row, eta), data.successes[row], data.trials[row] - data.successes[row], out);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return Variates.binomial(data.trials[row], p.at(eta).mu, random);
        }

        @Override
        public double cdf(int row, double eta) {
            double n = data.trials[row];
            double mass = Math.exp(logDensity(row, eta));
            double odds = p.mu / p.complement;
            return CountTails.cdf(data.successes[row], n, mass, k -> odds * (n - k) / (k + 1));
        }
    }
}
