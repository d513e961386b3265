package org.posterra.terms.areas;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Areas;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.model.prior.Truth;
import org.posterra.numeric.Dense;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;

/** What the forms of {@code mcar} share. The hyperparameters are those of the matrix between types, then any alphas. */
abstract class TypedTerm extends ArealTerm {
    final TypedAreas nodes;
    final Priors.Matrix matrix;

    TypedTerm(Areas areas, TypedAreas nodes, Priors.Matrix matrix, List<Hyperparameter> alphas) {
        super(
                areas,
                nodes,
                Stream.concat(matrix.entries().stream(), alphas.stream()).toList());
        this.nodes = nodes;
        this.matrix = matrix;
    }

    double alpha(double[] theta, int index) {
        return Hyperparameter.Scale.SHARE.natural(theta[matrix.entries().size() + index]);
    }

    /** The matrix's share of the log determinant, where each type's areas have so many dimensions. */
    double betweenTypes(double[] theta, int rank) {
        return (rank + (nodes.mainEffect() ? 1 : 0)) * matrix.logDeterminant(theta);
    }

    @Override
    public Map<String, ToDoubleFunction<double[]>> combined() {
        Map<String, ToDoubleFunction<double[]>> entries = new LinkedHashMap<>();
        int size = matrix.size();
        for (int pair = 0; pair < size * size; pair++) {
            int k = pair / size;
            int l = pair % size;
            String index = "[" + (k + 1) + "," + (l + 1) + "]";
            if (k <= l) {
                entries.put(nodes.label() + ".cov" + index, theta -> Dense.inverse(matrix.precision(theta))[k][l]);
            }
            if (k < l) {
                entries.put(nodes.label() + ".cor" + index, theta -> {
                    double[][] covariance = Dense.inverse(matrix.precision(theta));
                    return covariance[k][l] / Math.sqrt(covariance[k][k] * covariance[l][l]);
                });
            }
        }
        return entries;
    }

    @Override
    public double[] internal(Truth truth) {
        int size = matrix.size();
        double[][] covariance = new double[size][size];
        IntStream.range(0, size)
                .forEach(l -> IntStream.rangeClosed(0, l)
                        .forEach(k -> covariance[l][k] =
                                truth.value(nodes.label() + ".cov[" + (k + 1) + "," + (l + 1) + "]", k == l ? 1 : 0)));
        try {
            return Vectors.join(
                    matrix.internal(Dense.inverse(covariance)),
                    hyperparameters().stream()
                            .skip(matrix.entries().size())
                            .mapToDouble(truth::internal)
                            .toArray());
        } catch (NotPositiveDefiniteException e) {
            throw new InputException(
                    "The values of " + nodes.label()
                            + ".cov are not those of a covariance matrix. Make the variances larger, or the covariances smaller.",
                    e);
        }
    }

    @Override
    public void describe(JsonObject summary) {
        super.describe(summary);
        summary.put("types", nodes.types());
    }
}
