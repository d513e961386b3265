package org.posterra.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Progress;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;

/**
 * The Kolmogorov-Smirnov test that a response comes from a family with one common mean. The parameters are estimated
 * from the same data, which makes the usual tables far too lenient, so the p-value comes from a parametric bootstrap
 * that estimates them afresh in each simulated sample (Stute, González Manteiga and Presedo Quindimil 1993).
 *
 * @param statistic the greatest distance between the distribution of the values' PITs and the uniform one
 * @param estimates by maximum likelihood: the mean, then the family's own parameters
 */
public record DistributionCheck(double statistic, double pValue, Map<String, Double> estimates) {
    private static final double STEP = 1e-4;

    /** Uses the model's response and family; any terms are ignored. */
    public static DistributionCheck of(ModelBuilder.Built built, int replicates, long seed, Progress progress) {
        Response response = built.model().response();
        Link link = built.model().design().link();
        Trial best = Trial.best(built.model().observations(), response);
        double observed = best.distance();
        double p = MonteCarlo.pValue(replicates, seed, progress, random -> {
            Likelihood truth = best.likelihood(best.position);
            double[] values = new double[response.size()];
            Arrays.setAll(values, row -> truth.sample(row, best.eta(best.position, row), random));
            return Trial.best(built.model().observe(values), response).distance() >= observed - 1e-9;
        });
        Map<String, Double> estimates = new LinkedHashMap<>();
        estimates.put("mean", link.invert(best.eta(best.position, 0) - response.offset()[0]));
        List<Hyperparameter> own = best.observations.hyperparameters();
        IntStream.range(0, own.size())
                .forEach(
                        j -> estimates.put(own.get(j).name(), own.get(j).scale().natural(best.position[j + 1])));
        return new DistributionCheck(observed, p, estimates);
    }

    /** The likelihood at a position: the intercept, in spreads from its centre, and then the family's parameters. */
    private static final class Trial implements QuasiNewton.Point<Trial> {
        final Observations observations;
        final double[] position;
        private final Response response;
        private final double value;
        private double @Nullable [] gradient;

        Trial(Observations observations, Response response, double[] position) {
            this.observations = observations;
            this.response = response;
            this.position = position;
            this.value = logLikelihood(position);
        }

        static Trial best(Observations observations, Response response) {
            double[] start = DoubleStream.concat(
                            DoubleStream.of(0),
                            observations.hyperparameters().stream().mapToDouble(Hyperparameter::start))
                    .toArray();
            return QuasiNewton.maximise(new Trial(observations, response, start), 1e-3)
                    .point();
        }

        Likelihood likelihood(double[] at) {
            return observations.at(Arrays.copyOfRange(at, 1, at.length));
        }

        double eta(double[] at, int row) {
            return observations.centre() + observations.spread() * at[0] + response.offset()[row];
        }

        private double logLikelihood(double[] at) {
            Likelihood likelihood = likelihood(at);
            return IntStream.range(0, response.size())
                    .mapToDouble(row -> likelihood.logDensity(row, eta(at, row)))
                    .sum();
        }

        @Override
        public double[] position() {
            return position;
        }

        @Override
        public double value() {
            return value;
        }

        @Override
        public double[] gradient() {
            if (gradient == null) {
                gradient = IntStream.range(0, position.length)
                        .mapToDouble(this::slope)
                        .toArray();
            }
            return gradient;
        }

        private double slope(int index) {
            double[] step = new double[position.length];
            step[index] = STEP;
            return (logLikelihood(Vectors.plus(position, 1, step)) - logLikelihood(Vectors.plus(position, -1, step)))
                    / (2 * STEP);
        }

        @Override
        public Trial moveTo(double[] next) {
            return new Trial(observations, response, next);
        }

        double distance() {
            Likelihood likelihood = likelihood(position);
            double[] pit = new double[response.size()];
            double[] below = new double[pit.length];
            for (int row = 0; row < pit.length; row++) {
                pit[row] = likelihood.cdf(row, eta(position, row));
                below[row] = pit[row]
                        - (observations.isDiscrete() ? Math.exp(likelihood.logDensity(row, eta(position, row))) : 0);
            }
            return DistributionCheck.distance(below, pit);
        }
    }

    /** Each count's PIT is spread evenly over its jump, so their distribution function is linear between the jumps' ends. */
    static double distance(double[] below, double[] pit) {
        List<double[]> events = new ArrayList<>();
        for (int row = 0; row < pit.length; row++) {
            double width = pit[row] - below[row];
            // An event is a place, a step in the function there, and a change in its slope.
            if (width < 1e-7) {
                events.add(new double[] {pit[row], 1, 0});
            } else {
                events.add(new double[] {below[row], 0, 1 / width});
                events.add(new double[] {pit[row], 0, -1 / width});
            }
        }
        events.sort(Comparator.comparingDouble(event -> event[0]));
        double greatest = 0;
        double count = 0;
        double slope = 0;
        double place = 0;
        for (double[] event : events) {
            count += slope * (event[0] - place);
            place = event[0];
            greatest = Math.max(
                    greatest,
                    Math.max(Math.abs(count / pit.length - place), Math.abs((count + event[1]) / pit.length - place)));
            count += event[1];
            slope += event[2];
        }
        return greatest;
    }
}
