package org.posterra.predict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.posterra.core.Progress;
import org.posterra.fitting.Fitter;
import org.posterra.model.Catalogue;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/** Seeded data that follow a straight line in z, which is also their x coordinate. */
final class Lines {
    static final int ROWS = 400;
    static final double[] Z = new Random(1).doubles(ROWS).toArray();

    private Lines() {}

    static Table at(double... z) {
        return Table.at(new Sites(z, new Random(2).doubles(z.length).toArray())).with("z", Column.of(z));
    }

    static Fit fit(String formula, String family, Table table) {
        ModelRequest request = new ModelRequest(
                Formula.parse(formula),
                Optional.of(family),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
        return new Fitter(Catalogue.fromClassPath(), Optional.of("inla"))
                .fit(request, table, design -> {}, Progress.NONE);
    }

    /** y = 10 + 3 z, with standard normal noise. */
    static double[] measured() {
        return Vectors.map(Z, Variates.normals(ROWS, new Random(3)), (z, noise) -> 10 + 3 * z + noise);
    }

    static Fit gaussian() {
        return fit("y ~ z", "gaussian", at(Z).with("y", Column.of(measured())));
    }
}
