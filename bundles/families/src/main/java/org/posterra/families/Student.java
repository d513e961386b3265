package org.posterra.families;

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
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.LogGamma;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Tails;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/**
 * The family {@code student}, for measurements with outliers: (y - eta) / sigma has Student's t distribution with {@code
 * family.df} degrees of freedom. The scale sigma is {@code family.sigma}. The log likelihood is not concave in its tails.
 */
@Component
public final class Student implements Family {
    /** A value so many scales from its eta has almost no pull on it. */
    private static final double OUTLYING = 10;

    @Override
    public String name() {
        return "student";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.IDENTITY);
    }

    @Override
    public int suitability(Response response) {
        return response.couldBeMeasured() && !Continuous.heapsAtZero(response) ? 4 : 0;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        double[] net = Vectors.plus(response.values(), -1, response.offset());
        double sd = Math.sqrt(Continuous.variance(response, net));
        return new Measurements(
                response.values(),
                StatUtils.mean(net),
                sd,
                List.of(
                        priors.sigma("family", Prior.pc(2 * sd, 0.05), sd / 2),
                        priors.positive("family.df", Prior.lognormal(2, 0.5), 7)));
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return Optional.of(new Noise(
                MeanCurve.of(link),
                parameters.of(theta -> Math.exp(theta[0])),
                1 / parameters.of(theta -> Math.exp(-theta[1]))));
    }

    private record Noise(MeanCurve curve, double sigma, double degrees) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            return Tails.student((y - eta) / sigma, degrees);
        }

        @Override
        public boolean movesWithEta() {
            return true;
        }
    }

    private record Measurements(double[] values, double centre, double spread, List<Hyperparameter> hyperparameters)
            implements Observations {
        @Override
        public Likelihood at(double[] theta) {
            double degrees = Math.exp(theta[1]);
            double half = (degrees + 1) / 2;
            // For many degrees the difference of the two log gammas is lost in rounding, and its series takes over.
            double normaliser = degrees > 1e4
                    ? -Normal.LOG_SQRT_2PI - 1 / (4 * degrees)
                    : LogGamma.of(half, Math.log(half))
                            - LogGamma.of(degrees / 2, theta[1] - Math.log(2))
                            - (theta[1] + Math.log(Math.PI)) / 2;
            return new Density(values, Math.exp(theta[0]), degrees, normaliser - theta[0]);
        }

        @Override
        public boolean hasHeavyTails() {
            return true;
        }

        @Override
        public int discounted(int row, double[] theta, double eta) {
            return Math.abs(values[row] - eta) > OUTLYING * Math.exp(theta[0])
                    ? (int) Math.signum(values[row] - eta)
                    : 0;
        }

        @Override
        public boolean isDiscrete() {
            return false;
        }
    }

    private record Density(double[] values, double sigma, double degrees, double normaliser) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            double t = (values[row] - eta) / sigma;
            return normaliser - (degrees + 1) / 2 * Math.log1p(t * t / degrees);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            double r = values[row] - eta;
            double a = degrees * sigma * sigma;
            double inverse = 1 / (a + r * r);
            double scaled = (degrees + 1) * inverse;
            LogProbabilities.set(
                    out,
                    logDensity(row, eta),
                    scaled * r,
                    scaled * (r * r - a) * inverse,
                    2 * scaled * r * (r * r - 3 * a) * inverse * inverse);
        }

        @Override
        public double cdf(int row, double eta) {
            return Tails.student((values[row] - eta) / sigma, degrees);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return eta + sigma * Variates.student(1, degrees, random)[0];
        }
    }
}
