package org.posterra.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

/** The published beta-binomial simulation: 100 sites, two degrees of overdispersion, four models. The argument is the number of data sets. */
public final class BetaBinomialStudy {
    private static final double SLOPE = 0.7;
    private static final int SITES = 100;
    private static final int HELD_OUT = 25;

    private BetaBinomialStudy() {}

    private record Result(Estimate slope, double dic, double lpml, double error) {}

    public static void main(String[] arguments) {
        Command.heading(
                "gamma",
                "Model",
                "Relative bias of the slope",
                "MSE",
                "Power",
                "Coverage",
                "DIC",
                "LPML",
                "Prediction MSE");
        for (double gamma : new double[] {3, 50}) {
            List<Table> sets =
                    Parallel.seeded(Study.count(arguments, 200), 1, Progress.NONE, (k, random) -> draw(gamma, random));
            for (boolean field : new boolean[] {true, false}) {
                for (String family : List.of("betabinomial", "binomial")) {
                    List<String> priors = Stream.of(
                                    "fixed=normal(0,1000)",
                                    "family.gamma=lognormal(0,2.5)",
                                    "spde.range=pc(0.1,0.05)",
                                    "spde.sigma=pc(2,0.05)")
                            .filter(prior -> prior.startsWith("spde")
                                    ? field
                                    : !prior.startsWith("family") || family.startsWith("beta"))
                            .toList();
                    Study study =
                            new Study(field ? "y ~ z + spde(nodes=1000)" : "y ~ z", family, Optional.empty(), priors);
                    List<Result> results = Parallel.map(sets.size(), k -> score(study, sets.get(k)));
                    Command.row(
                            gamma,
                            family + (field ? " + field" : ""),
                            Study.mean(results, one -> one.slope.mean() / SLOPE - 1),
                            Study.mean(results, one -> Math.pow(one.slope.mean() - SLOPE, 2)),
                            Study.mean(results, one -> 1 - Study.covers(one.slope, 0)),
                            Study.mean(results, one -> Study.covers(one.slope, SLOPE)),
                            Study.mean(results, Result::dic),
                            Study.mean(results, Result::lpml),
                            Study.mean(results, Result::error));
                }
            }
        }
    }

    private static Table draw(double gamma, RandomGenerator random) {
        int size = SITES + HELD_OUT;
        Table layout = Table.at(new Sites(
                        random.doubles(size).toArray(), random.doubles(size).toArray()))
                .with("z", Column.of(Variates.normals(size, random)))
                .with("n", Column.of(random.ints(size, 1, 11).asDoubleStream().toArray()));
        return new Study("y ~ z + grf(model=matern, smoothness=1)", "betabinomial")
                .draw(
                        layout,
                        Map.of(
                                Fit.INTERCEPT,
                                -0.5,
                                "z",
                                SLOPE,
                                "grf.range",
                                0.3 / Math.sqrt(8),
                                "grf.sigma",
                                1.0,
                                "family.gamma",
                                gamma),
                        OptionalDouble.empty(),
                        random.nextLong());
    }

    /** The prediction error is of the risk at sites that were not fitted. */
    private static Result score(Study study, Table table) {
        Fit fit = study.fit(
                table.with("y", table.column("y").hiding(table.rows(), row -> row >= SITES)), "inla", Map.of());
        Table others = Study.rows(table, SITES, table.rows());
        double[] errors = Vectors.plus(Study.predict(fit, others).get(Statistic.MEAN), -1, others.numbers("true_mean"));
        JsonObject criteria = fit.summary().object("criteria");
        return new Result(
                fit.parameter("z").orElseThrow(),
                criteria.number("dic"),
                criteria.number("lpml"),
                Vectors.dot(errors, errors) / HELD_OUT);
    }
}
