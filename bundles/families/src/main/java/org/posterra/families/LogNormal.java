package org.posterra.families;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Vectors;

/**
 * The family {@code lognormal}, for positive amounts: log y ~ N(eta, sigma^2), where sigma is {@code family.sigma}. So
 * exp(eta) is the median, and the mean is exp(eta + sigma^2 / 2).
 */
@Component
public final class LogNormal implements Family {
    @Override
    public String name() {
        return "lognormal";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public double[] samples() {
        return new double[] {0.5, 2};
    }

    @Override
    public int suitability(Response response) {
        return Continuous.isPositiveAmount(response) ? 7 : 0;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(
                value -> value > 0,
                "the lognormal family needs values above zero. For amounts that can be zero, use tweedie.");
        return NormalNoise.of(
                response, Vectors.map(response.values(), Math::log), link, Continuous.logLevel(response), priors);
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return NormalNoise.outcome(link, parameters);
    }
}
