package org.posterra.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

/** The published simulation of the EM algorithms: a 10 by 10 grid, and a prediction at (3.5, 4.5). The argument is the number of data sets. */
public final class GlmmStudy {
    private static final Map<String, Double> TRUTH = Map.of("h", 0.5, "grf.variance", 2.0, "grf.range", 4.0);
    private static final Study MODEL = new Study("y ~ h - 1 + grf()", "binomial");

    private GlmmStudy() {}

    private record Result(Fit fit, double seconds, double error) {
        double estimate(String name) {
            return fit.parameter(name).orElseThrow().mean();
        }
    }

    public static void main(String[] arguments) {
        Sites grid = Study.grid(10, 10);
        Sites sites = new Sites(Vectors.join(grid.x(), 3.5), Vectors.join(grid.y(), 4.5));
        int count = Study.count(arguments, 100);
        compare(count, sites, random -> Vectors.map(sites.x(), Math::log1p));
        System.out.println("\nThe same with a covariate that is independent from site to site:");
        compare(2 * count, sites, random -> Variates.normals(sites.size(), random));
    }

    private static void compare(int count, Sites sites, Function<RandomGenerator, double[]> covariate) {
        List<Table> sets = Parallel.seeded(
                count,
                1,
                Progress.NONE,
                (seed, random) -> MODEL.draw(
                        Table.at(sites)
                                .with("h", Column.of(covariate.apply(random)))
                                .with("n", Column.of(Vectors.filled(101, 100))),
                        TRUTH,
                        OptionalDouble.empty(),
                        seed));
        Map<String, String> pairs = Map.of("radius", "3", "pairsPerSite", "12");
        Command.heading(
                "Method",
                "Slope (MSE)",
                "Variance (MSE)",
                "Range (MSE)",
                "Prediction MSE",
                "Slope's coverage",
                "Not converged",
                "Median ms");
        report("laplace", Map.of(), sets);
        report("mcemg", Map.of(), sets);
        report("qpem", pairs, sets);
        report("apemg", pairs, sets);
    }

    /** Each fit has one thread, and its time includes building the model and the standard errors. */
    private static void report(String method, Map<String, String> options, List<Table> sets) {
        List<Result> results = Parallel.map(sets.size(), k -> {
            long started = System.nanoTime();
            Fit fit = MODEL.fit(Study.rows(sets.get(k), 0, 100), method, options);
            double seconds = (System.nanoTime() - started) / 1e9;
            Table target = Study.rows(sets.get(k), 100, 101);
            return new Result(
                    fit,
                    seconds,
                    Study.predict(fit, target).get(Statistic.ETA_MEAN)[0] - target.numbers("true_eta")[0]);
        });
        Function<String, String> cell = name -> String.format(
                Locale.ROOT,
                "%.2f (%.2f)",
                Study.mean(results, one -> one.estimate(name)),
                Study.mean(results, one -> Math.pow(one.estimate(name) - Objects.requireNonNull(TRUTH.get(name)), 2)));
        Command.row(
                method,
                cell.apply("h"),
                cell.apply("grf.variance"),
                cell.apply("grf.range"),
                Study.mean(results, one -> one.error * one.error),
                Study.mean(results, one -> Study.covers(one.fit.parameter("h").orElseThrow(), 0.5)),
                results.stream()
                        .filter(one -> !one.fit.summary().object("diagnostics").flag("converged"))
                        .count(),
                1000
                        * Command.median(
                                results.stream().mapToDouble(Result::seconds).toArray()));
    }
}
