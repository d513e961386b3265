package org.posterra.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.posterra.model.Fit;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/** The designs of {@link Calibration} that run through time. The last period is never shown to the fit, and is forecast. */
final class OverTime {
    private static final int PERIODS = 5;
    private static final int STATIONS = 25;
    private static final int PLACES = STATIONS + 8;

    /** The geometric mean of 1.2, 0.6, 0.4, 0.6 and 1.2, the variances of a walk of five nodes that sums to zero. */
    private static final double WALK_SCALE = Math.pow(1.2 * 0.6 * 0.4 * 0.6 * 1.2, 0.2);

    private OverTime() {}

    private static Table rows(Table table, IntPredicate kept) {
        return table.select(IntStream.range(0, table.rows()).filter(kept).toArray());
    }

    private static double[] effects(
            String term, Optional<Areas> areas, Table layout, Map<String, Double> parameters, Calibration one) {
        Map<String, Double> all = new HashMap<>(parameters);
        all.put("family.sigma", 1.0);
        return new Study("y ~ " + term + " - 1", "gaussian", areas, List.of())
                .draw(layout, all, OptionalDouble.empty(), one.random.nextLong())
                .numbers("true_eta");
    }

    /** Each period's innovation is an exact Matérn field, so the truth owes nothing to the term on trial. */
    static void field(Calibration one) {
        one.normal(Fit.INTERCEPT, 2, 0.25).lognormal("spde.range", 0.5, 0.1).lognormal("spde.sigma", 0.6, 0.1);
        double rho = 2 * Variates.beta(15, 3, one.random) - 1;
        one.truth.put("spde.rho", rho);
        one.priors.add("spde.rho=beta(15,3)");
        Table places = Table.at(new Sites(
                one.random.doubles(PLACES).toArray(), one.random.doubles(PLACES).toArray()));
        Map<String, Double> exact = Map.of(
                "grf.range",
                one.truth.getOrDefault("spde.range", 0.0) / Math.sqrt(8),
                "grf.sigma",
                one.truth.getOrDefault("spde.sigma", 0.0));
        double[][] field = new double[PERIODS + 1][];
        for (int t = 0; t <= PERIODS; t++) {
            double[] fresh = effects("grf(model=matern, smoothness=1)", Optional.empty(), places, exact, one);
            field[t] =
                    t == 0 ? fresh : Vectors.plus(Vectors.scaled(field[t - 1], rho), Math.sqrt(1 - rho * rho), fresh);
        }
        double[] eta = Vectors.map(Vectors.flatten(field), own -> own + one.truth.getOrDefault(Fit.INTERCEPT, 0.0));
        Table all = places.select(
                        IntStream.range(0, eta.length).map(row -> row % PLACES).toArray())
                .with("t", Column.of(Study.grid(PLACES, PERIODS + 1).y()))
                .with("true_eta", Column.of(eta))
                .with("y", Column.of(Vectors.map(eta, own -> Variates.poisson(Math.exp(own), one.random))));
        int seen = PLACES * PERIODS;
        Fit fit = new Study("y ~ spde(time=t)", "poisson", Optional.empty(), one.priors)
                .fit(rows(all, row -> row < seen && row % PLACES < STATIONS), "inla", Map.of());
        one.rankParameters(fit);
        one.rankEta("surface cells", fit, rows(all, row -> row < seen && row % PLACES >= STATIONS));
        one.rankEta("forecasts", fit, rows(all, row -> row >= seen));
    }

    static void typeFour(Calibration one) {
        one.normal(Fit.INTERCEPT, 0, 0.25)
                .lognormal("besag.sigma", 0.4, 0.2)
                .lognormal("rw1(t).sigma", 0.15, 0.2)
                .lognormal("interaction.sigma", 0.2, 0.2);
        Optional<Areas> areas = Optional.of(Study.squares(5));
        Sites grid = Study.grid(STATIONS, PERIODS);
        Table layout = Table.at(grid)
                .inAreas(row -> row % STATIONS)
                .with("t", Column.of(grid.y()))
                .with("e", Column.of(one.random.doubles(grid.size(), 10, 60).toArray()));
        Study study = new Study(
                "y ~ offset(log(e)) + besag() + rw1(t) + interaction(time=t, type=4)", "poisson", areas, one.priors);
        Table data = study.draw(layout, one.truth, OptionalDouble.empty(), one.random.nextLong());
        Fit fit = study.fit(data, "inla", Map.of());
        one.rankParameters(fit);
        one.rankEta("areas' rates", fit, data);

        Table last = rows(data, row -> row >= STATIONS * (PERIODS - 1));
        double perStep = 1 / Math.sqrt(WALK_SCALE);
        double trend = perStep * one.truth.getOrDefault("rw1(t).sigma", 0.0) * one.random.nextGaussian();
        double[] step = effects(
                "besag()",
                areas,
                last,
                Map.of("besag.sigma", perStep * one.truth.getOrDefault("interaction.sigma", 0.0)),
                one);
        one.rankEta(
                "forecasts",
                fit,
                last.with("t", Column.of(Vectors.filled(STATIONS, PERIODS + 1)))
                        .with(
                                "true_eta",
                                Column.of(Vectors.map(
                                        last.numbers("true_eta"), step, (before, own) -> before + trend + own))));
    }
}
