package org.posterra.assess;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.posterra.core.Progress;
import org.posterra.fitting.Fitter;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.Catalogue;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.numeric.Variates;
import org.posterra.space.Sites;

/** Seeded counts and short ways to model them. */
final class Fits {
    static final Catalogue CATALOGUE = Catalogue.fromClassPath();
    static final Fitter FITTER = new Fitter(CATALOGUE, Optional.of("inla"));

    private Fits() {}

    /** Poisson counts y that rise with z, and noise w, in the unit square. */
    static Table table(int rows, long seed) {
        Random random = new Random(seed);
        double[] z = random.doubles(rows, -1, 1).toArray();
        return Table.at(new Sites(
                        random.doubles(rows).toArray(), random.doubles(rows).toArray()))
                .with("z", Column.of(z))
                .with("w", Column.of(random.doubles(rows).toArray()))
                .with(
                        "y",
                        Column.of(Arrays.stream(z)
                                .map(value -> Variates.poisson(Math.exp(1 + value), random))
                                .toArray()));
    }

    static ModelRequest request(String formula, String family) {
        return new ModelRequest(
                Formula.parse(formula),
                Optional.of(family),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
    }

    static ModelBuilder.Built build(String formula, String family, Table table) {
        return ModelBuilder.build(request(formula, family), table, CATALOGUE, Progress.NONE);
    }

    static Fit fit(String formula, String family, Table table) {
        return FITTER.fit(request(formula, family), table, design -> {}, Progress.NONE);
    }
}
