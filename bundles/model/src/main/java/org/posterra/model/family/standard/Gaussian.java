package org.posterra.model.family.standard;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/** Measurements: y ~ N(eta, sigma^2), where sigma is {@code family.sigma}, the noise or nugget. */
@Component
public final class Gaussian implements Family {
    @Override
    public String name() {
        return "gaussian";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.IDENTITY);
    }

    @Override
    public int suitability(Response response) {
        return 1;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        double[] net = Vectors.plus(response.values(), -1, response.offset());
        double mean = StatUtils.mean(net);
        double sd = Math.sqrt(Continuous.variance(response, net));
        return new Measurements(response.values(), mean, sd, priors.sigma("family", Prior.pc(2 * sd, 0.05), sd / 2));
    }

    private record Measurements(double[] values, double centre, double spread, Hyperparameter sigma)
            implements Observations {
        @Override
        public List<Hyperparameter> hyperparameters() {
            return List.of(sigma);
        }

        @Override
        public Likelihood at(double[] theta) {
            return new Density(values, theta[0], Math.exp(-theta[0]));
        }

        @Override
        public boolean isGaussian() {
            return true;
        }

        @Override
        public boolean isDiscrete() {
            return false;
        }
    }

    private record Density(double[] values, double logSigma, double reciprocal) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return Normal.logDensity((values[row] - eta) * reciprocal) - logSigma;
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            double precision = reciprocal * reciprocal;
            LogProbabilities.set(out, logDensity(row, eta), (values[row] - eta) * precision, -precision, 0);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return eta + random.nextGaussian() / reciprocal;
        }

        @Override
        public double cdf(int row, double eta) {
            return Normal.cdf((values[row] - eta) * reciprocal);
        }
    }
}
