package org.posterra.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.latent.Wald;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

class PredictorTest {
    private static final Fit LINE = Lines.gaussian();

    private static Predictions predict(Fit fit, Table targets, double threshold) {
        return new Predictor(fit, Quantity.RESPONSE, OptionalDouble.of(threshold)).predict(targets, Progress.NONE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.5, 0.9})
    void aStraightLineHasTheIntervalsOfLeastSquares(double z) {
        SimpleRegression line = new SimpleRegression();
        double[] y = Lines.measured();
        IntStream.range(0, y.length).forEach(row -> line.addData(Lines.Z[row], y[row]));
        double leverage = 1.0 / y.length + Math.pow(z - StatUtils.mean(Lines.Z), 2) / line.getXSumSquares();
        double sd = Math.sqrt(line.getMeanSquareError() * leverage);
        double scatter = Math.sqrt(line.getMeanSquareError() * (1 + leverage));
        TDistribution t = new TDistribution(y.length - 2);

        Predictions found = predict(LINE, Lines.at(z), line.predict(z) + sd);

        assertThat(found.get(Statistic.MEAN)[0]).isCloseTo(line.predict(z), within(0.02 * sd));
        assertThat(found.get(Statistic.SD)[0]).isCloseTo(sd, withinPercentage(1));
        assertThat(found.get(Statistic.EXCEEDANCE)[0]).isCloseTo(t.cumulativeProbability(-1), within(0.005));
        assertThat(found.get(Statistic.OBS_Q975)[0])
                .isCloseTo(line.predict(z) + t.inverseCumulativeProbability(0.975) * scatter, within(0.02));
    }

    @Test
    void aLogLinkGivesTheLognormalsMomentsAndScalesWithTheOffset() {
        Random random = new Random(4);
        Fit counts = Lines.fit(
                "y ~ offset(log(e))",
                "poisson",
                Lines.at(Lines.Z)
                        .with("e", Column.of(Vectors.filled(Lines.ROWS, 1)))
                        .with("y", Column.of(Vectors.map(Lines.Z, z -> Variates.poisson(2, random)))));
        Wald known = new Wald(new double[] {0.7}, new double[][] {{0.25}}, List.of());
        Fit fit = new Fit(
                counts.summary(),
                counts.sample(),
                counts.design(),
                known,
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of());

        Predictions found = predict(fit, Lines.at(0, 0).with("e", Column.of(1, 10)), 15);

        for (int row = 0; row < 2; row++) {
            LogNormalDistribution mean = new LogNormalDistribution(0.7 + row * Math.log(10), 0.5);
            assertThat(found.get(Statistic.MEAN)[row]).isCloseTo(mean.getNumericalMean(), withinPercentage(1e-4));
            assertThat(found.get(Statistic.SD)[row])
                    .isCloseTo(Math.sqrt(mean.getNumericalVariance()), withinPercentage(1e-4));
            assertThat(found.get(Statistic.Q025)[row])
                    .isCloseTo(mean.inverseCumulativeProbability(0.025), withinPercentage(1e-3));
            assertThat(found.get(Statistic.EXCEEDANCE)[row])
                    .isCloseTo(1 - mean.cumulativeProbability(15), within(1e-7));
        }
    }

    @Test
    void survivalIsNearTheShareThatSurvived() {
        double[] times =
                new Random(5).doubles(Lines.ROWS).map(u -> -Math.log(u)).toArray();
        Fit fit = Lines.fit(
                "Surv(t, d) ~ 1",
                "weibull-ph",
                Lines.at(Lines.Z).with("t", Column.of(times)).with("d", Column.of(Vectors.filled(Lines.ROWS, 1))));

        for (double time : new double[] {0.3, 1, 2}) {
            double share = Arrays.stream(times).filter(own -> own > time).count() / (double) times.length;
            double binomialSd = Math.sqrt(share * (1 - share) / times.length);
            Predictions found = new Predictor(fit, Quantity.RESPONSE, OptionalDouble.empty(), OptionalDouble.of(time))
                    .predict(Lines.at(0.5), Progress.NONE);

            assertThat(found.get(Statistic.MEAN)[0]).isCloseTo(share, within(1.5 * binomialSd));
            assertThat(found.get(Statistic.SD)[0]).isBetween(0.7 * binomialSd, 1.05 * binomialSd);
        }
    }

    @Test
    void aMissingCovariateIsCountedAndAnOutlyingOneIsRemarkedOn() {
        Predictions found = predict(LINE, Lines.at(0.5, 0.5, 0.5).with("z", Column.of(0.5, Double.NaN, 40)), 11);

        assertThat(found.get(Statistic.MEAN)[1]).isNaN();
        assertThat(found.get(Statistic.MEAN)[2]).isGreaterThan(100);
        assertThat(found.tally().totalMissing()).isEqualTo(1);
        assertThat(found.tally().featureWarnings()).hasSize(2).allMatch(warning -> warning.contains("'z'"));
    }

    @Test
    void whatAModelCannotGiveIsRefused() {
        assertThatThrownBy(() -> new Predictor(LINE, Quantity.SPATIAL, OptionalDouble.empty()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no spatial term");
        assertThatThrownBy(() -> new Predictor(LINE, Quantity.RESPONSE, OptionalDouble.empty(), OptionalDouble.of(1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Surv()");
    }
}
