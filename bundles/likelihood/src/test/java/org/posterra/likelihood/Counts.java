package org.posterra.likelihood;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.posterra.core.Progress;
import org.posterra.fitting.Fitter;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.Catalogue;
import org.posterra.model.Fit;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.formula.Formula;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/** Seeded binomial counts on a Gaussian field, and short ways to fit them. */
final class Counts {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();

    private Counts() {}

    /** y of n = 20 with slope 0.5 on z, over a square with about one site to a unit, where the range is 2. */
    static Table table(int size, long seed) {
        Random random = new Random(seed);
        Sites sites = new Sites(
                random.doubles(size, 0, Math.sqrt(size)).toArray(),
                random.doubles(size, 0, Math.sqrt(size)).toArray());
        double[] z = Variates.normals(size, random);
        double[] field = DenseCholesky.of(Matrix.of(size, size, (i, j) -> Math.exp(-sites.distance(i, j) / 2))
                        .rows())
                .times(Variates.normals(size, random));
        return Table.at(sites)
                .with("z", Column.of(z))
                .with("n", Column.of(Vectors.filled(size, 20)))
                .with(
                        "g",
                        Column.of(
                                IntStream.range(0, size).mapToDouble(i -> i % 8).toArray()))
                .with(
                        "y",
                        Column.of(Vectors.map(
                                z,
                                field,
                                (own, place) -> Variates.binomial(20, Link.LOGIT.invert(0.5 * own + place), random))));
    }

    static ModelRequest request(String formula, String family, Map<String, String> options) {
        return new ModelRequest(
                Formula.parse(formula),
                Optional.of(family),
                Optional.empty(),
                Optional.of("n").filter(name -> family.equals("binomial")),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                options);
    }

    static Model model(String formula, String family, Table table) {
        return ModelBuilder.build(request(formula, family, Map.of()), table, CATALOGUE, Progress.NONE)
                .model();
    }

    static Fit fit(String method, String formula, String family, Table table, Map<String, String> options) {
        return new Fitter(CATALOGUE, Optional.of(method))
                .fit(request(formula, family, options), table, design -> {}, Progress.NONE);
    }

    static double[] step(int size, int index, double length) {
        return Vectors.replaced(new double[size], new int[] {index}, new double[] {length});
    }
}
