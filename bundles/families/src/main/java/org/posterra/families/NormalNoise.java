package org.posterra.families;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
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
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/**
 * Observations whose value, or its logarithm, is eta plus normal noise of standard deviation {@code family.sigma}. The
 * density is that of the value itself.
 *
 * @param values through the link
 */
record NormalNoise(double[] values, Link link, double centre, double spread, Hyperparameter sigma)
        implements Observations {
    /** The default priors follow the spread of the values less their offsets. */
    static NormalNoise of(Response response, double[] values, Link link, double centre, Priors priors) {
        double sd = Math.sqrt(Continuous.variance(response, Vectors.plus(values, -1, response.offset())));
        return new NormalNoise(values, link, centre, sd, priors.sigma("family", Prior.pc(2 * sd, 0.05), sd / 2));
    }

    static Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        double variance = parameters.of(theta -> Math.exp(2 * theta[0]));
        return Optional.of(new Noise(
                MeanCurve.shifted(link, link == Link.LOG ? variance / 2 : 0), OptionalDouble.of(Math.sqrt(variance))));
    }

    private record Noise(MeanCurve curve, OptionalDouble noise) implements Outcome {
        @Override
        public double cdf(double y, double eta, double trials) {
            return Normal.cdf((curve.link().apply(y) - eta) / noise.orElseThrow());
        }

        @Override
        public boolean movesWithEta() {
            return true;
        }
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return List.of(sigma);
    }

    @Override
    public Likelihood at(double[] theta) {
        return new Density(this, theta[0], Math.exp(-theta[0]));
    }

    @Override
    public boolean isGaussian() {
        return true;
    }

    @Override
    public boolean isDiscrete() {
        return false;
    }

    private record Density(NormalNoise data, double logSigma, double reciprocal) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return Normal.logDensity((data.values[row] - eta) * reciprocal)
                    - logSigma
                    - (data.link == Link.LOG ? data.values[row] : 0);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            double precision = reciprocal * reciprocal;
            LogProbabilities.set(out, logDensity(row, eta), (data.values[row] - eta) * precision, -precision, 0);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return data.link.invert(eta + random.nextGaussian() / reciprocal);
        }

        @Override
        public double cdf(int row, double eta) {
            return Normal.cdf((data.values[row] - eta) * reciprocal);
        }
    }
}
