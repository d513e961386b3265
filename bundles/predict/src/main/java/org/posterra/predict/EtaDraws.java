package org.posterra.predict;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.numeric.Vectors;

/** Joint draws of the linear predictor at a table's rows, with what each term has beyond its nodes. */
final class EtaDraws {
    private final EncodedRows encoded;
    private final double[] offset;

    /** Of what is drawn for each row on its own. Where rows in truth share it, a region is then less sure than it should be. */
    private final double[] alone;

    private final List<Map.Entry<double[], Function<RandomGenerator, double[]>>> shared = new ArrayList<>();

    EtaDraws(Predictor predictor, Table table, Predicate<Basis> chosen, double[] offset) {
        Design design = predictor.fit().design();
        encoded = design.encode(table, chosen, true);
        this.offset = Vectors.plus(offset, 1, encoded.known());
        Set<String> labels = new HashSet<>();
        for (Basis basis : design.bases()) {
            if (chosen.test(basis) && basis instanceof ContinuousBasis field) {
                field.scatter(table.sites()).ifPresent(scatter -> {
                    labels.add(basis.label());
                    shared.add(Map.entry(
                            roots(predictor.priorVariances(
                                    encoded, beyond -> beyond.label().equals(basis.label()))),
                            scatter));
                });
            }
        }
        alone = roots(predictor.priorVariances(encoded, beyond -> !labels.contains(beyond.label())));
    }

    private static double[] roots(double[] variances) {
        return Vectors.map(variances, variance -> Math.sqrt(Math.max(0, variance)));
    }

    /** Each row's eta for a latent vector, computed when asked for. Ask for each row once. */
    IntToDoubleFunction at(double[] x, RandomGenerator random) {
        List<double[]> scatters =
                shared.stream().map(part -> part.getValue().apply(random)).toList();
        return row -> {
            double eta = offset[row]
                    + encoded.matrix().dot(row, x)
                    + (alone[row] > 0 ? alone[row] * random.nextGaussian() : 0);
            for (int k = 0; k < scatters.size(); k++) {
                eta += shared.get(k).getKey()[row] * scatters.get(k)[row];
            }
            return eta;
        };
    }
}
