package org.posterra.predict;

import java.util.ArrayList;
import java.util.List;
import org.posterra.core.Progress;
import org.posterra.model.EncodedRows;
import org.posterra.model.Fit;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/** One term's own share of the linear predictor in each row; NaN where the row has none. */
public record TermEffect(String name, boolean spatial, double[] mean, double[] sd) {
    /** The effects of every latent term whose attributes the table has. */
    public static List<TermEffect> all(Predictor predictor, Table table, Progress progress) {
        Fit fit = predictor.fit();
        double[] latent = fit.posterior().mean();
        List<TermEffect> effects = new ArrayList<>();
        for (int b = 0; b < fit.design().bases().size(); b++) {
            Basis basis = fit.design().bases().get(b);
            if (basis.effects().isEmpty() || !table.has(basis.attributes())) {
                continue;
            }
            EncodedRows encoded = fit.design().encode(table, basis::equals, true);
            for (Basis.Effect effect : basis.effects()) {
                SparseRows rows = encoded.matrix()
                        .keeping(
                                fit.design().start(b) + effect.from(),
                                fit.design().start(b) + effect.to());
                double[] mean = Vectors.plus(rows.times(latent), 1, encoded.known());
                double[] sd = predictor.variances(rows, encoded, predictor.covariance(rows, progress));
                for (int row = 0; row < mean.length; row++) {
                    mean[row] = encoded.problem(row).isPresent() ? Double.NaN : mean[row];
                    sd[row] = Double.isNaN(mean[row]) ? Double.NaN : Math.sqrt(Math.max(0, sd[row]));
                }
                effects.add(new TermEffect(effect.name(), basis.isSpatial(), mean, sd));
            }
        }
        return effects;
    }
}
