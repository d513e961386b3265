package org.posterra.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.posterra.core.Progress;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.space.Sites;

class ChangeTest {
    private static final int STATIONS = 12;

    /** Counts at stations in periods 1 to 4, with empty rows for period 6 if asked. */
    private static Table table(boolean padded) {
        Random random = new Random(1);
        Sites stations = new Sites(
                random.doubles(STATIONS).toArray(), random.doubles(STATIONS).toArray());
        int rows = STATIONS * (padded ? 5 : 4);
        double[] t = IntStream.range(0, rows)
                .mapToDouble(row -> row < 4 * STATIONS ? 1 + Math.floorDiv(row, STATIONS) : 6)
                .toArray();
        Sites sites = stations.select(
                IntStream.range(0, rows).map(row -> row % STATIONS).toArray());
        return Table.at(sites)
                .with("t", Column.of(t))
                .with(
                        "y",
                        Column.of(Vectors.map(
                                sites.x(),
                                t,
                                (x, time) -> time > 4
                                        ? Double.NaN
                                        : Variates.poisson(20 * Math.exp(Math.sin(4 * x + time / 2)), random))));
    }

    private static Table at(double time) {
        return Table.at(new Sites(
                        new double[] {0.5, table(false).sites().x()[0]},
                        new double[] {0.5, table(false).sites().y()[0]}))
                .with("t", Column.of(time, time));
    }

    private static Predictor predictor(boolean padded) {
        return new Predictor(
                Lines.fit("y ~ spde(time=t)", "poisson", table(padded)), Quantity.RESPONSE, OptionalDouble.empty());
    }

    /** Rows with no response give the fit latent periods, in which rho is integrated out and not plugged in. */
    @Test
    void aForecastIsWhatLatentPeriodsWouldGiveAndWidens() {
        Predictions latent = predictor(true).predict(at(6), Progress.NONE);
        Predictor plain = predictor(false);
        Predictions forecast = plain.predict(at(6), Progress.NONE);

        assertThat(forecast.get(Statistic.ETA_MEAN)).containsExactly(latent.get(Statistic.ETA_MEAN), within(0.03));
        assertThat(forecast.get(Statistic.ETA_SD)).containsExactly(latent.get(Statistic.ETA_SD), within(0.03));
        assertThat(forecast.tally().featureWarnings()).anyMatch(warning -> warning.contains("beyond the periods"));
        assertThat(DoubleStream.of(4, 5, 6, 9)
                        .map(time -> plain.predict(at(time), Progress.NONE).get(Statistic.ETA_SD)[1])
                        .toArray())
                .isSorted();
    }

    @Test
    void theChangeAtAStationIsThatOfJointDraws() {
        Predictor predictor = predictor(false);
        SparseRows before =
                predictor.fit().design().encode(at(2), basis -> true, false).matrix();
        SparseRows after =
                predictor.fit().design().encode(at(3), basis -> true, false).matrix();
        double[] gaps = predictor
                .fit()
                .posterior()
                .draw(20_000, 1, (x, random) -> Math.exp(after.dot(1, x)) - Math.exp(before.dot(1, x)), Progress.NONE)
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double sd = Math.sqrt(StatUtils.variance(gaps));

        Change change = Change.ofRates(predictor, at(2), at(3), Progress.NONE);

        assertThat(change.mean()[1]).isCloseTo(StatUtils.mean(gaps), within(0.04 * sd));
        assertThat(change.sd()[1]).isCloseTo(sd, withinPercentage(5));
        assertThat(change.rise()[1])
                .isCloseTo(Arrays.stream(gaps).filter(gap -> gap > 0).count() / 20_000.0, within(0.02));
    }
}
