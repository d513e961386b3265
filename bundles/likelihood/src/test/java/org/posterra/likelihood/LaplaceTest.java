package org.posterra.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.Progress;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.Model;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Normal;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Predictions;
import org.posterra.predict.Statistic;
import org.posterra.predict.SurvivalCurves;
import org.posterra.space.Sites;

class LaplaceTest {
    private static final Table TABLE = Counts.table(64, 1);

    @ParameterizedTest
    @CsvSource({
        "y ~ z + grf(model=matern),binomial",
        "y ~ z + iid(g) + spde(nodes=80),negbinomial",
        "'Surv(I(y+1), I(n/20)) ~ z + rw1(g)',loglogistic-po"
    })
    void theGradientMatchesFiniteDifferences(String formula, String family) {
        Model model = Counts.model(formula, family, TABLE);
        LatentSystem system = new LatentSystem(model.withoutFixed(), Progress.NONE);
        MarginalLikelihood point = MarginalLikelihood.at(
                system, model.fixedColumns(), Vectors.join(model.fixed().mean(), model.start()), system.priorMean);

        for (int j = 0; j < point.position().length; j++) {
            double[] step = Counts.step(point.position().length, j, 0.002);
            assertThat(point.gradient()[j])
                    .isCloseTo(
                            (point.moveTo(Vectors.plus(point.position(), 1, step))
                                                    .value()
                                            - point.moveTo(Vectors.plus(point.position(), -1, step))
                                                    .value())
                                    / 0.004,
                            within(5e-3));
        }
    }

    /** In a balanced one-way layout the maximum likelihood estimates are those of the analysis of variance, with divisors for no lost degree. */
    @Test
    void varianceComponentsHaveTheirClosedForm() {
        double[] m = Vectors.plus(TABLE.numbers("z"), 1, TABLE.numbers("g"));
        double[][] groups = IntStream.range(0, 8)
                .mapToObj(g ->
                        IntStream.range(0, 8).mapToDouble(k -> m[8 * k + g]).toArray())
                .toArray(double[][]::new);
        double inside =
                Arrays.stream(groups).mapToDouble(StatUtils::variance).average().orElseThrow();
        double ofMeans = StatUtils.populationVariance(
                Arrays.stream(groups).mapToDouble(StatUtils::mean).toArray());

        Fit fit = Counts.fit("laplace", "m ~ iid(g)", "gaussian", TABLE.with("m", Column.of(m)), Map.of());

        assertThat(fit.parameters().stream().mapToDouble(Estimate::mean).toArray())
                .containsExactly(
                        new double[] {StatUtils.mean(m), Math.sqrt(ofMeans - inside / 8), Math.sqrt(inside)},
                        within(1e-3));
        assertThat(fit.coefficients().get(0).sd()).isCloseTo(Math.sqrt(ofMeans / 8), withinPercentage(0.5));
        assertThat(fit.posterior().covariance().get(0, 0)).isCloseTo(ofMeans / 8, withinPercentage(0.5));
    }

    @Test
    void aFlatLikelihoodAndASeparatedCategoryAreNamed() {
        Table table = TABLE.with(
                        "k",
                        Column.of(IntStream.range(0, 64).mapToDouble(i -> i % 2).toArray()))
                .with(
                        "even",
                        Column.of(IntStream.range(0, 64)
                                .mapToDouble(i -> 10 + i / 8 % 2)
                                .toArray()))
                .with(
                        "split",
                        Column.of(IntStream.range(0, 64)
                                .mapToDouble(i -> i % 2 * (5 + i % 7))
                                .toArray()));

        assertThat(Counts.fit("laplace", "even ~ iid(g)", "binomial", table, Map.of())
                        .warnings())
                .anyMatch(warning -> warning.contains("nearly flat in iid(g).sigma"));
        assertThat(String.join(
                        " ",
                        Counts.fit("laplace", "split ~ k", "binomial", table, Map.of())
                                .warnings()))
                .contains("nearly flat in", "separation");
    }

    /** With no covariates Breslow's baseline is the Nelson-Aalen estimate, whose variance is the sum of events over squared numbers at risk. */
    @Test
    void coxWithLateEntryGivesNelsonAalen() {
        Table table = Table.at(new Sites(new double[5], new double[5]))
                .with("from", Column.of(0, 0, 0, 2, 3))
                .with("to", Column.of(2, 4, 4, 5, 6))
                .with("d", Column.of(1, 1, 1, 0, 1));
        Fit fit = Counts.fit("laplace", "Surv(from, to, d) ~ 1", "cox", table, Map.of());

        List<Predictions> curve = SurvivalCurves.at(fit, table, new double[] {1, 4.5}, Progress.NONE);

        double hazard = 1 / 3.0 + 2 / 4.0;
        assertThat(curve.get(0).get(Statistic.Q025)[0]).isEqualTo(1);
        assertThat(curve.get(1).get(Statistic.MEAN)[0]).isCloseTo(Math.exp(-hazard), within(1e-12));
        assertThat(curve.get(1).get(Statistic.Q025)[0])
                .isCloseTo(
                        Math.exp(-hazard * Math.exp(Normal.Z_975 * Math.sqrt(1 / 9.0 + 2 / 16.0) / hazard)),
                        within(1e-6));
    }

    /** Noise pulls the range towards zero, where the mesh would let it trade with sigma without end. */
    @Test
    void theRangeStaysWhereTheMeshCanTellIt() {
        Table table = TABLE.with("m", Column.of(Variates.normals(64, new Random(3))));
        Model model = Counts.model("m ~ spde(nodes=50)", "gaussian", table);
        double[] position = Vectors.join(model.fixed().mean(), model.start());
        position[1] -= 8;
        LatentSystem system = new LatentSystem(model.withoutFixed(), Progress.NONE);
        MarginalLikelihood below = MarginalLikelihood.at(system, model.fixedColumns(), position, system.priorMean);

        MarginalLikelihood found = QuasiNewton.maximise(below, 1e-4).point();

        assertThat(model.shortfall(below.inner().theta())[0]).isGreaterThan(3);
        assertThat(model.shortfall(found.inner().theta())[0]).isLessThan(0.5);
    }
}
