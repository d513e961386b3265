package com.example.plugin;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;

/**
 * The family {@code inverse-gaussian}, for positive amounts with a long right tail. With mean mu = exp(eta) and shape
 * lambda, {@code family.shape}, the density is sqrt(lambda / (2 pi y^3)) exp(-lambda (y - mu)^2 / (2 mu^2 y)), and the
 * variance is mu^3 / lambda.
 */
@Component(service = Family.class)
public final class InverseGaussian implements Family {
    @Override
    public String name() {
        return "inverse-gaussian";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public double[] samples() {
        return new double[] {0.5, 2};
    }

    /** This gives the obs_ outputs. */
    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.of(new Amount(MeanCurve.of(link), 1 / parameters.of(theta -> Math.exp(-theta[0]))));
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(value -> value > 0, "the inverse-gaussian family needs values above zero.");
        double[] y = response.values();
        double level = IntStream.range(0, y.length)
                .mapToDouble(row -> y[row] * Math.exp(-response.offset()[row]))
                .average()
                .orElseThrow();
        // The shape has the response's unit, so its prior is centred on the response's size.
        double size = Arrays.stream(y).average().orElseThrow();
        return new Observed(
                y,
                Math.log(level),
                List.of(priors.positive("family.shape", Prior.lognormal(Math.log(size) + 2, 9), 3 * size)));
    }

    private record Amount(MeanCurve curve, double shape) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            if (y <= 0 || y == Double.POSITIVE_INFINITY) {
                return y <= 0 ? 0 : 1;
            }
            double a = Math.sqrt(shape / y) * (y * Math.exp(-eta) - 1);
            double b = Math.sqrt(shape / y) * (y * Math.exp(-eta) + 1);
            // Phi(a) + exp(2 lambda / mu) Phi(-b), written so that nothing overflows.
            double density = Math.exp(-a * a / 2) / Math.sqrt(2 * Math.PI);
            return a < 0 ? density * (mills(-a) + mills(b)) : 1 - density * (mills(a) - mills(b));
        }
    }

    /** Phi(-x) / phi(x) for x of zero or more: by its power series near zero, and beyond that by its continued fraction. */
    private static double mills(double x) {
        if (x < 3) {
            double term = x;
            double sum = 0;
            for (int k = 1; term > 1e-17; k++) {
                sum += term;
                term *= x * x / (2 * k + 1);
            }
            return Math.sqrt(Math.PI / 2) * Math.exp(x * x / 2) - sum;
        }
        double fraction = x;
        for (int k = 50; k > 0; k--) {
            fraction = x + k / fraction;
        }
        return 1 / fraction;
    }

    private record Observed(double[] y, double centre, List<Hyperparameter> hyperparameters) implements Observations {
        @Override
        public Likelihood at(double[] theta) {
            return new Density(y, Math.exp(theta[0]));
        }

        @Override
        public boolean isDiscrete() {
            return false;
        }
    }

    record Density(double[] y, double shape) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            double gap = y[row] * Math.exp(-eta) - 1;
            return (Math.log(shape / (2 * Math.PI * y[row] * y[row] * y[row])) - shape * gap * gap / y[row]) / 2;
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            double first = shape * Math.exp(-eta);
            double second = first * y[row] * Math.exp(-eta);
            out[0] = logDensity(row, eta);
            out[1] = second - first;
            out[2] = first - 2 * second;
            out[3] = 4 * second - first;
        }

        @Override
        public double cdf(int row, double eta) {
            return new Amount(MeanCurve.of(Link.LOG), shape).cdf(y[row], eta, 1);
        }

        /** A squared normal has two roots in y, and one is taken with the probability that makes the draw exact. */
        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            double mu = Math.exp(eta);
            double half = mu * Math.pow(random.nextGaussian(), 2) / (2 * shape);
            double ratio = 1 + half + Math.sqrt(half * (2 + half));
            return random.nextDouble() * (1 + ratio) < ratio ? mu / ratio : mu * ratio;
        }
    }
}
