package org.posterra.families;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.Altered;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;

/**
 * Counts with extra zeros: P(y) = pi [y = 0] + (1 - pi) f(y), where f is another family's and pi is {@code family.zero}
 * (Lambert 1992). The mean is (1 - pi) times that family's. At a zero the log likelihood is not concave.
 */
public abstract class ZeroInflated implements Family {
    private final Family counts;

    ZeroInflated(Family counts) {
        this.counts = counts;
    }

    @Override
    public String name() {
        return "zi" + counts.name();
    }

    @Override
    public List<Link> links() {
        return counts.links();
    }

    @Override
    public boolean takesTrials() {
        return counts.takesTrials();
    }

    private static double zero(double[] theta) {
        return Hyperparameter.Scale.SHARE.natural(theta[theta.length - 1]);
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        double zero = parameters.of(ZeroInflated::zero);
        MeanCurve curve = link == Link.LOG
                ? MeanCurve.shifted(link, Math.log1p(-zero))
                : MeanCurve.like(link, eta -> (1 - zero) * link.invert(eta));
        return counts.outcome(link, parameters).map(own -> new Inflated(curve, own, zero));
    }

    private record Inflated(MeanCurve curve, Outcome counts, double zero) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            return y < 0 ? 0 : zero + (1 - zero) * counts.cdf(y, eta, trials);
        }

        @Override
        public boolean isDiscrete() {
            return true;
        }

        @Override
        public boolean isInflated() {
            return true;
        }
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        Hyperparameter zero = priors.bounded("family.zero", Hyperparameter.Scale.SHARE, 0.2);
        return new Altered(counts.observe(response, link, priors)) {
            @Override
            public List<Hyperparameter> hyperparameters() {
                return Stream.concat(inner.hyperparameters().stream(), Stream.of(zero))
                        .toList();
            }

            @Override
            public Likelihood at(double[] theta) {
                double logit = theta[theta.length - 1];
                return new Density(response.values(), inner.at(theta), zero(theta), -Math.log1p(Math.exp(logit)));
            }
        };
    }

    private record Density(double[] values, Likelihood counts, double zero, double logRest) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            double own = logRest + counts.logDensity(row, eta);
            return values[row] == 0 ? Math.log(zero + Math.exp(own)) : own;
        }

        /** At a zero, w is the probability that it came from the counts. */
        @Override
        public void derivatives(int row, double eta, double[] out) {
            counts.derivatives(row, eta, out);
            out[0] += logRest;
            if (values[row] == 0) {
                double total = zero + Math.exp(out[0]);
                double w = Math.exp(out[0]) / total;
                if (w == 0) {
                    LogProbabilities.set(out, Math.log(total), 0, 0, 0);
                } else {
                    Altered.compose(out, Math.log(total), w, w * (1 - w), w * (1 - w) * (1 - 2 * w));
                }
            }
        }

        @Override
        public double cdf(int row, double eta) {
            return zero + (1 - zero) * counts.cdf(row, eta);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return random.nextDouble() < zero ? 0 : counts.sample(row, eta, random);
        }
    }
}
