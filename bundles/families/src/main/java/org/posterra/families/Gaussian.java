package org.posterra.families;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Priors;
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
        if (!response.couldBeMeasured()) {
            return 0;
        }
        return Continuous.heapsAtZero(response) ? RESERVE : 8;
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        return NormalNoise.of(
                response,
                response.values(),
                link,
                StatUtils.mean(Vectors.plus(response.values(), -1, response.offset())),
                priors);
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return NormalNoise.outcome(link, parameters);
    }
}
