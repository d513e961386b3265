package org.posterra.families;

import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.Altered;
import org.posterra.model.prior.Priors;

/** Counts in two parts. One above zero has the probability f(y) / (1 - f(0)), so exp(eta) is the mean before that cut (Mullahy 1986). */
public abstract class Hurdle extends AboveZero {
    private static final int MOST_TRIES = 10_000;

    /** Where zero is likelier than one less this, a count above it is taken to be one. */
    private static final double RARE = 1e-8;

    Hurdle(Family counts) {
        super("hurdle-", counts);
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return positive.outcome(link, parameters)
                .map(counts -> new Cut(
                        MeanCurve.like(link, eta -> {
                            double above = 1 - counts.cdf(0, eta, 1);
                            return above < RARE ? 1 : Math.exp(eta) / above;
                        }),
                        counts));
    }

    private record Cut(MeanCurve curve, Outcome counts) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            return y < 1 ? 0 : cut(counts.cdf(y, eta, 1), counts.cdf(0, eta, 1));
        }

        @Override
        public boolean isDiscrete() {
            return true;
        }
    }

    private static double cut(double cdf, double zero) {
        return 1 - zero < RARE ? 1 : Math.max(0, (cdf - zero) / (1 - zero));
    }

    @Override
    Observations observePositive(Response response, Link link, Priors priors) {
        Observations zeros = positive.observe(
                new Response(
                        response.table(),
                        response.name(),
                        new double[response.size()],
                        Optional.empty(),
                        response.trials(),
                        response.offset()),
                link,
                priors);
        return new Altered(positive.observe(response, link, priors)) {
            @Override
            public int extreme(int row) {
                return response.values()[row] == 1 ? -1 : 0;
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Truncated(inner.at(theta), zeros.at(theta), new double[4]);
            }
        };
    }

    private record Truncated(Likelihood counts, Likelihood zeros, double[] scratch) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return counts.logDensity(row, eta) - Math.log(-Math.expm1(zeros.logDensity(row, eta)));
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            zeros.derivatives(row, eta, scratch);
            counts.derivatives(row, eta, out);
            double odds = 1 / Math.expm1(-scratch[0]);
            if (odds == 0) {
                return;
            }
            // The odds of zero can be vast, but their products with its derivatives are not.
            double first = odds * scratch[1];
            double second = odds * scratch[2];
            out[0] += Math.log1p(odds);
            out[1] += first;
            out[2] += second + first * (scratch[1] + first);
            out[3] += odds * scratch[3]
                    + first * (3 * (scratch[2] + second) + (scratch[1] + first) * (scratch[1] + 2 * first));
        }

        @Override
        public double cdf(int row, double eta) {
            return cut(counts.cdf(row, eta), Math.exp(zeros.logDensity(row, eta)));
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return DoubleStream.generate(() -> counts.sample(row, eta, random))
                    .limit(MOST_TRIES)
                    .filter(count -> count > 0)
                    .findFirst()
                    .orElse(1);
        }
    }
}
