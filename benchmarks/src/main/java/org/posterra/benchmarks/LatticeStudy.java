package org.posterra.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.kriging.Indicator;
import org.posterra.kriging.Variogram;
import org.posterra.kriging.VariogramChoice;
import org.posterra.kriging.VariogramModel;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

/**
 * The published design for lattice regression against kriging. Its true coefficients are not printed, so its starting
 * values stand in, and then ten times those. Errors are against the true probability; kriging's leave each cell out,
 * since it returns a cell's own 0 or 1. The argument is the number of data sets.
 */
public final class LatticeStudy {
    private static final String FORMULA = "y ~ a + b + lag(z, edge=mean)";
    private static final List<String> NAMES =
            List.of(Fit.INTERCEPT, "a", "b", "lag(z).north", "lag(z).south", "lag(z).east", "lag(z).west");
    private static final double[] STARTS = {0.05, 0.05, 0.025, 0.01, 0.02, 0.001, 0.004};
    private static final int[][] SHAPES = {{5, 5}, {5, 10}, {10, 10}, {10, 20}, {20, 25}};

    private LatticeStudy() {}

    public static void main(String[] arguments) {
        Command.heading("Effects", "v", "N", "Logistic", "Probit", "Kriging", "Refused");
        for (double[] setting : new double[][] {{1, 0.5}, {1, 1}, {1, 2}, {10, 0.5}}) {
            for (int[] shape : SHAPES) {
                List<double[]> errors = Parallel.seeded(
                        Study.count(arguments, 100),
                        1,
                        Progress.NONE,
                        (k, random) -> errors(setting[0], setting[1], Study.grid(shape[0], shape[1]), random));
                IntToDoubleFunction median = method -> Command.median(errors.stream()
                        .mapToDouble(own -> own[method])
                        .filter(Double::isFinite)
                        .toArray());
                Command.row(
                        "x" + (int) setting[0],
                        setting[1],
                        shape[0] * shape[1],
                        median.applyAsDouble(0),
                        median.applyAsDouble(1),
                        median.applyAsDouble(2),
                        errors.stream().filter(own -> Double.isNaN(own[0])).count());
            }
        }
    }

    private static double[] errors(double scale, double variance, Sites sites, RandomGenerator random) {
        int size = sites.size();
        Table layout = Table.at(sites)
                .with("a", Column.of(Vectors.scaled(Variates.normals(size, random), Math.sqrt(variance))))
                .with(
                        "b",
                        Column.of(DoubleStream.generate(() -> 2 * Math.exp(Variates.logGamma(2.5, random)))
                                .limit(size)
                                .toArray()))
                .with("z", Column.of(Variates.normals(size, random)));
        Table data = new Study(FORMULA, "binomial")
                .draw(
                        layout,
                        IntStream.range(0, STARTS.length)
                                .boxed()
                                .collect(Collectors.toMap(NAMES::get, k -> scale * STARTS[k])),
                        OptionalDouble.empty(),
                        random.nextLong());
        double[] y = data.numbers("y");
        Function<String, Supplier<double[]>> regression = link -> () -> Study.predict(
                        new Study(FORMULA, "binomial " + link).fit(data, "pseudo-likelihood", Map.of()), data)
                .get(Statistic.MEAN);
        Supplier<double[]> kriging = () -> {
            VariogramModel model = VariogramChoice.parse("spherical")
                    .models(Variogram.of(sites, y, 0.75 * sites.extent(), 1, 1, Progress.NONE)
                            .get(0))
                    .get(0);
            return Vectors.plus(y, -1, new Indicator(sites.distinct(), y, model, size).leftOutErrors(Progress.NONE));
        };
        return Stream.of(regression.apply("logit"), regression.apply("probit"), kriging)
                .mapToDouble(method -> {
                    try {
                        double[] gaps = Vectors.plus(method.get(), -1, data.numbers("true_mean"));
                        return Math.sqrt(Vectors.dot(gaps, gaps) / size);
                    } catch (InputException | NotPositiveDefiniteException refused) {
                        return Double.NaN;
                    }
                })
                .toArray();
    }
}
