package org.posterra.families;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Summary;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.family.TwoPart;
import org.posterra.model.predictive.Altered;
import org.posterra.model.prior.Priors;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;
import org.posterra.numeric.Vectors;

/** A family in two parts: a logistic model of whether a value is above zero, and another family for those that are (Aitchison 1955; Cragg 1971). */
public abstract class AboveZero implements TwoPart, Configurable, Explained {
    private static final int FEWEST = 3;

    final Family positive;
    private final String prefix;

    AboveZero(String prefix, Family positive) {
        this.prefix = prefix;
        this.positive = positive;
    }

    @Override
    public String name() {
        return prefix + positive.name();
    }

    @Override
    public List<Link> links() {
        return positive.links();
    }

    @Override
    public double[] samples() {
        return new double[] {1, 2};
    }

    @Override
    public Family presence() {
        return new Binomial();
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.word(FORMULA, "the terms for whether a value is above zero: some of the main formula's, or 1.")
                        .byDefault("all but the offset"));
    }

    @Override
    public Optional<Outcome> outcome(Link link, Outcome.Expectation parameters) {
        return positive.outcome(link, parameters);
    }

    /** Of a response that is above zero throughout. */
    Observations observePositive(Response response, Link link, Priors priors) {
        return positive.observe(response, link, priors);
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        response.require(value -> value >= 0, "the " + name() + " family needs values that are not negative.");
        int[] rows = IntStream.range(0, response.size())
                .filter(row -> response.values()[row] > 0)
                .toArray();
        if (rows.length < Math.min(FEWEST, response.size())) {
            throw new InputException("The " + name() + " family needs at least " + FEWEST + " values above zero, and "
                    + Words.quote(response.name()) + " has " + rows.length + ". Name another --family.");
        }
        int[] places = new int[response.size()];
        Arrays.setAll(places, row -> Math.max(-1, Arrays.binarySearch(rows, row)));
        Response above = new Response(
                response.table().select(rows),
                response.name(),
                Vectors.select(response.values(), rows),
                Optional.empty(),
                Vectors.filled(rows.length, 1),
                Vectors.select(response.offset(), rows));
        return new Altered(observePositive(above, link, priors)) {
            @Override
            protected int rowOf(int row) {
                return places[row];
            }

            @Override
            public boolean isGaussian() {
                return inner.isGaussian();
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Density(places, inner.at(theta));
            }
        };
    }

    /** A zero has the likelihood one. */
    private record Density(int[] places, Likelihood above) implements Likelihood {
        @Override
        public double logDensity(int row, double eta) {
            return places[row] < 0 ? 0 : above.logDensity(places[row], eta);
        }

        @Override
        public void derivatives(int row, double eta, double[] out) {
            if (places[row] < 0) {
                Arrays.fill(out, 0);
            } else {
                above.derivatives(places[row], eta, out);
            }
        }

        @Override
        public double cdf(int row, double eta) {
            return places[row] < 0 ? 1 : above.cdf(places[row], eta);
        }

        @Override
        public double sample(int row, double eta, RandomGenerator random) {
            return above.sample(Math.max(0, places[row]), eta, random);
        }
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return List.of(
                "The model has two parts: whether there is any, and how much if so. The map of the mean combines them. The effects above are on how much;"
                        + " those on whether are under Presence.");
    }
}
