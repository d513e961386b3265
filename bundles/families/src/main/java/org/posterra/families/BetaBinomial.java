package org.posterra.families;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Beta;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Summary;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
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
import org.posterra.numeric.Vectors;

/**
 * y ~ Binomial(n, p) with p ~ Beta(mu g, (1 - mu) g), so that Var y = n mu (1 - mu) (n + g) / (1 + g). The parameter g
 * is {@code family.gamma}; large values approach the binomial. The log likelihood is not concave in eta in its tails.
 */
@Component(service = Family.class)
public final class BetaBinomial implements Family, Explained {
    /** Beyond so many terms the distribution function is taken from the beta distribution of equal variance. */
    private static final int LONGEST_SUM = 1000;

    @Override
    public String name() {
        return "betabinomial";
    }

    @Override
    public List<Link> links() {
        return LogProbabilities.LINKS;
    }

    @Override
    public boolean takesTrials() {
        return true;
    }

    /** Preferred to the binomial, which it contains, since ignored overdispersion is drawn on the map as pattern. */
    @Override
    public int suitability(Response response) {
        return Arrays.stream(response.trials()).anyMatch(n -> n > 1) ? 10 : 0;
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        double gamma = BetaRate.precision(parameters);
        return CountOutcome.of(link, (y, mu, n) -> cdf(y, n, gamma * mu, gamma * (1 - mu)));
    }

    /** By a short sum from the nearer end, or else from the beta distribution of equal variance. */
    private static double cdf(double y, double n, double a, double b) {
        if (!(a > 1e-200 && b > 1e-200)) {
            return a < b ? 1 : 0;
        }
        if (y > n / 2) {
            return 1 - cdf(n - y - 1, n, b, a);
        }
        double logFirst = RisingFactorial.log(b, Math.log(b), n) - RisingFactorial.log(a + b, Math.log(a + b), n);
        if (CountOutcome.isShort(y, logFirst)) {
            return CountOutcome.sum(y, logFirst, k -> (n - k) * (a + k) / ((k + 1) * (b + (n - k - 1))));
        }
        double shrink = (n - 1) / (n + a + b);
        return Tails.beta((y + 0.5) / n, shrink * a, shrink * b);
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return summary
                .details()
                .find("overdispersion")
                .map(
                        factor -> "Beyond all this, counts vary "
                                + wording.interval(factor.number("smallest"), factor.number("largest"))
                                + " times as much as binomial chance alone would make them, depending on their number of trials.")
                .stream()
                .toList();
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        Hyperparameter gamma = priors.positive("family.gamma", Prior.lognormal(3, 4), 10);
        return new CountsOfTrials(response, link, name()) {
            @Override
            public List<Hyperparameter> hyperparameters() {
                return List.of(gamma);
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Density(this, theta[0]);
            }

            @Override
            public List<String> warnings() {
                return Vectors.largest(trials) > 1
                        ? List.of()
                        : List.of("Every feature has one trial, so the data say nothing about family.gamma: its"
                                + " estimate is its prior. The binomial family gives the same map.");
            }

            @Override
            public void describe(double[] theta, JsonObject summary) {
                double g = Math.exp(theta[0]);
                summary.put(
                        "overdispersion",
                        new JsonObject()
                                .put("smallest", (Arrays.stream(trials).min().orElseThrow() + g) / (1 + g))
                                .put("largest", (Vectors.largest(trials) + g) / (1 + g)));
            }
        };
    }

    private static final class Density implements Likelihood {
        private final CountsOfTrials data;
        private final LogProbabilities p;
        private final double gamma;
        private final double logGamma;
        private final double[] factorial = new double[4];
        private double lastTrials = -1;
        private double lastNormaliser;

        Density(CountsOfTrials data, double logGamma) {
            this.data = data;
            this.p = new LogProbabilities(data.link);
            this.logGamma = logGamma;
            this.gamma = Math.exp(logGamma);
        }

        /** Quadrature asks for one row many times over, so the last normaliser is kept. */
        private double constant(int row) {
            if (data.trials[row] != lastTrials) {
                lastTrials = data.trials[row];
                lastNormaliser = RisingFactorial.log(gamma, logGamma, lastTrials);
            }
            return data.logChoose[row] - lastNormaliser;
        }

        @Override
        public double logDensity(int row, double eta) {
            p.at(eta);
            double y = data.successes[row];
            return constant(row)
                    + RisingFactorial.log(gamma * p.mu, logGamma + p.success[0], y)
                    + RisingFactorial.log(gamma * p.complement, logGamma + p.failure[0], data.trials[row] - y);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            p.at(eta);
            double y = data.successes[row];
            LogProbabilities.set(out, constant(row), 0, 0, 0);
            RisingFactorial.derivatives(gamma * p.mu, logGamma + p.success[0], y, factorial);
            LogProbabilities.addComposition(factorial, p.success, out);
            RisingFactorial.derivatives(gamma * p.complement, logGamma + p.failure[0], data.trials[row] - y, factorial);
            LogProbabilities.addComposition(factorial, p.failure, out);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            p.at(eta);
            return Variates.binomial(
                    data.trials[row], Variates.beta(gamma * p.mu, gamma * p.complement, random), random);
        }

        @Override
        public double cdf(int row, double eta) {
            double y = data.successes[row];
            double n = data.trials[row];
            double logMass = logDensity(row, eta);
            double a = gamma * p.mu;
            double b = gamma * p.complement;
            if (y == n || !(a > 1e-200 && b > 1e-200)) {
                return y == n || a < b ? 1 : 0;
            }
            if (logMass < -600) {
                return y > n * p.mu ? 1 : 0;
            }
            if (Math.min(y, n - y) > LONGEST_SUM) {
                double size = gamma * (n - 1) / (n + gamma);
                return Beta.regularizedBeta((y + 0.5) / n, size * p.mu, size * p.complement);
            }
            // It may be U-shaped, so the shorter side is summed in full.
            DoubleUnaryOperator ratio = k -> (n - k) * (a + k) / ((k + 1) * (b + (n - k - 1)));
            return CountTails.cdf(y, n, Math.exp(logMass), ratio, y <= n - y, 0);
        }
    }
}
