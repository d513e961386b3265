package org.posterra.inla;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Progress;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.Options;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.formula.Formula;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.nearness.Contiguity;

/** Seeded data and short ways to fit them. */
final class Simulated {
    private Simulated() {}

    /** Counts y of n, a measurement m, a covariate z, a group g and a time t, over a smooth pattern in the unit square. */
    static Table table(int rows, long seed) {
        Random random = new Random(seed);
        Sites sites =
                new Sites(random.doubles(rows).toArray(), random.doubles(rows).toArray());
        double[][] columns = new double[6][rows];
        for (int i = 0; i < rows; i++) {
            double z = random.nextGaussian();
            int time = random.nextInt(6);
            double eta = -0.5
                    + 0.7 * z
                    + Math.sin(5 * sites.x()[i]) * Math.cos(4 * sites.y()[i])
                    + 0.5 * Math.sin(time)
                    + 0.4 * Math.cos(7 * (i % 8));
            int trials = 1 + random.nextInt(10);
            double chance = Link.LOGIT.invert(eta + 0.7 * random.nextGaussian());
            double[] row = {
                random.doubles(trials).filter(u -> u < chance).count(),
                trials,
                eta + 0.5 * random.nextGaussian(),
                z,
                i % 8,
                time
            };
            for (int c = 0; c < row.length; c++) {
                columns[c][i] = row[c];
            }
        }
        Table table = Table.at(sites);
        for (int c = 0; c < columns.length; c++) {
            table = table.with("ynmzgt".substring(c, c + 1), Column.of(columns[c]));
        }
        return table;
    }

    /** The family may be followed by a link, as in "binomial probit". */
    static Model model(String formula, String family, Table table, String... priors) {
        String[] words = family.split(" ");
        ModelRequest request = new ModelRequest(
                Formula.parse(formula),
                Optional.of(words[0]),
                Arrays.stream(words).skip(1).findFirst(),
                Optional.of("n").filter(name -> words[0].matches("(beta)?binomial")),
                List.of(priors),
                Optional.empty(),
                Optional.of(lattice()),
                Map.of());
        return ModelBuilder.build(request, table.inAreas(row -> row % 25), Catalogue.fromClassPath(), Progress.NONE)
                .model();
    }

    /** A 5 by 5 lattice; rows are dealt to its areas in turn. */
    private static Areas lattice() {
        List<Geometry> squares = IntStream.range(0, 25)
                .mapToObj(k -> new GeometryFactory().toGeometry(new Envelope(k % 5, k % 5 + 1, k / 5, k / 5 + 1)))
                .toList();
        return new Areas(
                Optional.empty(),
                IntStream.range(0, 25).mapToObj(Integer::toString).toList(),
                new ShapeLocator(squares),
                Contiguity.of(squares, true, 0, Progress.NONE));
    }

    static Inference fit(String formula, String family, Table table, String... priors) {
        return new Inla().estimate(model(formula, family, table, priors), new Options(Map.of()), Progress.NONE);
    }

    static Estimate parameter(Inference inference, String name) {
        return inference.parameters().stream()
                .filter(estimate -> estimate.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Checks a summary against exact weighted values; the tolerance is in posterior standard deviations. */
    static void assertClose(Estimate got, double[] ascending, double[] masses, double tolerance) {
        Estimate exact = Estimate.of(got.name(), ascending, masses);
        assertThat(new double[] {got.mean(), got.sd(), got.q50(), got.q025() / 2, got.q975() / 2})
                .as(got.name())
                .containsExactly(
                        new double[] {exact.mean(), exact.sd(), exact.q50(), exact.q025() / 2, exact.q975() / 2},
                        within(tolerance * exact.sd()));
    }

    static double[] grid(double from, double to, int points) {
        return IntStream.range(0, points)
                .mapToDouble(k -> from + (to - from) * k / (points - 1))
                .toArray();
    }
}
