package org.posterra.families;

import java.util.List;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.OfEvents;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.Altered;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.RisingFactorial;
import org.posterra.numeric.Vectors;

/**
 * The family {@code point-process}: events of a Poisson process whose intensity is exp(eta), which with a field is a
 * log-Gaussian Cox process (Møller, Syversveen and Waagepetersen 1998). The log likelihood is the sum of eta at the events less
 * the integral of the intensity. On cells in which eta is constant, that is a Poisson one with other constants.
 */
@Component(service = Family.class)
public final class PointProcess implements OfEvents {
    @Override
    public String name() {
        return "point-process";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        double[] logSizes = response.table()
                .support()
                .orElseThrow(
                        () -> new InputException(
                                "The point-process family is for a layer of places with no response. Use the process Intensity, or a formula with nothing left of '~'."))
                .logTotals();
        double[] constants = Vectors.map(
                response.values(), logSizes, (count, logSize) -> RisingFactorial.logFactorial(count) - count * logSize);
        return new Altered(new Poisson().observe(response, link, priors)) {
            @Override
            public Likelihood at(double[] theta) {
                return new Density(inner.at(theta), constants);
            }
        };
    }

    private record Density(Likelihood counts, double[] constants) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return counts.logDensity(row, eta) + constants[row];
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            counts.derivatives(row, eta, out);
            out[0] += constants[row];
        }

        @Override
        public double cdf(int row, double eta) {
            return counts.cdf(row, eta);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return counts.sample(row, eta, random);
        }
    }
}
