package org.posterra.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.posterra.core.Progress;
import org.posterra.fitting.Fitter;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.formula.Formula;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

class LagTest {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();

    /** A symmetric autologistic field y, by Gibbs sampling, and noise z far from zero, on a square of oblong cells. */
    private static Table table(int side, double alpha, long seed) {
        Random random = new Random(seed);
        int cells = side * side;
        double[] y = new double[cells];
        for (int visit = 0; visit < 60 * cells; visit++) {
            int cell = visit % cells;
            double around = IntStream.of(1, cells - 1, side, cells - side)
                    .mapToDouble(step -> y[(cell + step) % cells])
                    .sum();
            y[cell] = random.nextDouble() < Link.LOGIT.invert(alpha * (around - 2)) ? 1 : 0;
        }
        return Table.at(new Sites(
                        IntStream.range(0, cells)
                                .mapToDouble(cell -> 30 * (cell % side))
                                .toArray(),
                        IntStream.range(0, cells)
                                .mapToDouble(cell -> 20 * (cell / side))
                                .toArray()))
                .with("y", Column.of(y))
                .with("z", Column.of(random.doubles(cells, 279, 281).toArray()));
    }

    private static ModelRequest request(String formula, String link, String... priors) {
        return new ModelRequest(
                Formula.parse(formula),
                Optional.of("binomial"),
                Optional.of(link),
                Optional.empty(),
                List.of(priors),
                Optional.empty(),
                Optional.empty(),
                Map.of());
    }

    private static Fit fit(String method, String formula, Table table, String... priors) {
        return new Fitter(CATALOGUE, Optional.of(method))
                .fit(request(formula, "logit", priors), table, design -> {}, Progress.NONE);
    }

    @Test
    void theSeparableScoreAndHessianMatchFiniteDifferences() {
        Conditionals conditionals = new Conditionals(ModelBuilder.build(
                        request("y ~ z + lag(y, neighbours=separable, edge=random)", "probit"),
                        table(8, 0.6, 1),
                        CATALOGUE,
                        Progress.NONE)
                .model());
        double[] at = new Random(1).doubles(6, -0.5, 0.5).toArray();
        Conditionals.Local local = conditionals.expand(at, 3);

        for (int j = 0; j < 6; j++) {
            double[] step = Vectors.replaced(new double[6], new int[] {j}, new double[] {1e-5});
            Conditionals.Local up = conditionals.expand(Vectors.plus(at, 1, step), 3);
            Conditionals.Local down = conditionals.expand(Vectors.plus(at, -1, step), 3);
            assertThat(local.score()[j]).isCloseTo((up.value() - down.value()) / 2e-5, within(1e-5));
            assertThat(local.information()[j])
                    .containsExactly(Vectors.scaled(Vectors.plus(down.score(), -1, up.score()), 5e4), within(1e-5));
        }
    }

    @Test
    void eachDirectionReadsTheCellThatItNames() {
        Table plain = table(20, 0, 2);
        double[] z = plain.numbers("z");
        Random random = new Random(3);
        Table table = plain.with(
                "y",
                Column.of(IntStream.range(0, 400)
                        .mapToDouble(cell ->
                                random.nextDouble() < Link.LOGIT.invert(3 * (z[(cell + 19) % 400] - 280)) ? 1 : 0)
                        .toArray()));

        Fit fit = fit("pseudo-likelihood", "y ~ lag(z, neighbours=unilateral)", table);

        assertThat(fit.summary().object("observations").integer("used")).isEqualTo(19 * 19);
        assertThat(Stream.of("north", "west", "northwest")
                        .mapToDouble(name ->
                                fit.parameter("lag(z)." + name).orElseThrow().mean())
                        .toArray())
                .containsExactly(new double[] {0, 0, 3}, within(0.7));
    }

    /** North and south share every pair of cells, so their sum varies more than independent cells would have it. */
    @Test
    void theSandwichIsTheSpreadOverRepeatedFields() {
        double[] sums = new double[120];
        double sandwich = 0;
        for (int seed = 0; seed < sums.length; seed++) {
            Model model = ModelBuilder.build(
                            request("y ~ lag(y)", "logit"), table(24, 0.7, seed), CATALOGUE, Progress.NONE)
                    .model();
            Conditionals conditionals = new Conditionals(model);
            double[] top = new Newton(conditionals, Newton.Penalty.none(5))
                    .climb(conditionals.start(), -1)
                    .parameters();
            double[] contrast = {0, 1, 1, 0, 0};
            sums[seed] = Vectors.dot(contrast, top);
            sandwich += Vectors.dot(
                            contrast,
                            Dense.times(
                                    Dependence.of(conditionals, top, conditionals.expectedInformation(top))
                                            .covariance(),
                                    contrast))
                    / sums.length;
        }

        assertThat(StatUtils.mean(sums)).isCloseTo(1.4, within(0.1));
        assertThat(Math.sqrt(sandwich)).isCloseTo(Math.sqrt(StatUtils.variance(sums)), withinPercentage(15));
    }

    @Test
    void withMuchDataTheBayesianFitIsThePlainOneWhateverTheValuesOrigin() {
        Table table = table(47, 0.5, 4);
        Fit plain = fit("pseudo-likelihood", "y ~ lag(y) + lag(z)", table);
        Fit bayesian = fit("pseudo-bayes", "y ~ lag(y) + lag(z)", table);

        for (Estimate estimate : plain.parameters()) {
            double sd = estimate.extras().get("sdPlain");
            assertThat(bayesian.parameter(estimate.name()).orElseThrow().mean())
                    .isCloseTo(estimate.mean(), within(0.2 * sd));
            assertThat(bayesian.parameter(estimate.name()).orElseThrow().sd()).isCloseTo(sd, withinPercentage(10));
        }
        // The expected gap between the two errors is twice the parameters' share of the observations.
        assertThat(Math.pow(
                                plain.leftOut().orElseThrow().rmse()
                                        / plain.summary().object("criteria").number("rmse"),
                                2)
                        - 1)
                .isCloseTo(2 * 9 / 2025.0, withinPercentage(15));
    }

    @Test
    void separationIsNamedAndTheBayesianFitIsFinite() {
        Table plain = table(7, 0, 5);
        double[] z = plain.numbers("z");
        Table table = plain.with(
                "y",
                Column.of(IntStream.range(0, 49)
                        .mapToDouble(cell -> z[(cell + 1) % 49] > 280 ? 1 : 0)
                        .toArray()));

        assertThatThrownBy(() -> fit("pseudo-likelihood", "y ~ lag(z)", table))
                .hasMessageContainingAll("separation", "lag(z).east", "--method pseudo-bayes");
        for (Fit fit : List.of(
                fit("pseudo-bayes", "y ~ lag(z)", table),
                fit("pseudo-bayes", "y ~ lag(z)", table, "lag(z).precision=gamma(3,10)"))) {
            assertThat(fit.parameter("lag(z).east").orElseThrow().q025()).isBetween(1.0, 15.0);
            assertThat(fit.summary().texts("warnings")).anyMatch(warning -> warning.contains("the priors decide"));
            assertThat(fit.summary().object("diagnostics").flag("converged")).isTrue();
        }
    }

    @Test
    void unobservedCellsArePredictedFromThoseAround() {
        Table whole = table(20, 1.1, 6);
        Table table = whole.with("y", whole.column("y").hiding(400, cell -> cell % 13 == 0));
        Fit fit = Fit.fromJson(fit("pseudo-likelihood", "y ~ lag(y)", table).toJson(), CATALOGUE);

        double[] predicted = new Predictor(fit, Quantity.RESPONSE, OptionalDouble.empty())
                .predict(table, Progress.NONE)
                .get(Statistic.MEAN);

        assertThat(fit.summary().object("lattice").integer("emptyCells")).isEqualTo(31);
        assertThat(IntStream.range(0, 31)
                        .mapToDouble(k -> Math.pow(predicted[13 * k] - whole.numbers("y")[13 * k], 2))
                        .average()
                        .orElseThrow())
                .isLessThan(0.22);
    }
}
