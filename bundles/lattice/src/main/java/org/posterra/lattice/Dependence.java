package org.posterra.lattice;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * How much the dependence between cells inflates the errors of a pseudo-likelihood estimate. In a Markov field the
 * conditional scores of two cells are uncorrelated unless they are neighbours (Guyon 1995), so the score's variance is
 * the sum of the products of neighbours' scores. No direction is let fall below the plain variance.
 *
 * @param root the factor of the plain information
 * @param inflation the score's variance where that information is the identity
 */
record Dependence(DenseCholesky root, Dense.Eigen inflation) {
    static Dependence of(Conditionals conditionals, double[] parameters, double[][] information) {
        Cells cells = conditionals.lags.get(0).basis.cells();
        Sites sites = conditionals.model.response().table().sites();
        double[] slopes = conditionals.likelihood().slopes(conditionals.eta(parameters));
        Map<Integer, double[]> scores = new TreeMap<>();
        for (int row = 0; row < slopes.length; row++) {
            Vectors.addScaled(
                    scores.computeIfAbsent(cells.at(sites, row), cell -> new double[conditionals.size]),
                    slopes[row],
                    conditionals.slope(row, parameters));
        }
        int[] steps = conditionals.lags.stream()
                .flatMap(lag -> lag.basis.directions().stream())
                .mapToInt(cells::step)
                .flatMap(step -> IntStream.of(0, step, -step))
                .distinct()
                .toArray();
        double[][] variability = new double[conditionals.size][conditionals.size];
        double[] none = new double[conditionals.size];
        scores.forEach((cell, own) -> {
            double[] around = new double[own.length];
            Arrays.stream(steps).forEach(step -> Vectors.addScaled(around, 1, scores.getOrDefault(cell + step, none)));
            IntStream.range(0, own.length).forEach(j -> Vectors.addScaled(variability[j], own[j], around));
        });
        DenseCholesky root = DenseCholesky.of(information);
        return new Dependence(root, Dense.eigen(Newton.whiten(root, variability)));
    }

    /** The sandwich covariance. */
    double[][] covariance() {
        double[][] half = Arrays.stream(inflation.rebuild(value -> Math.max(1, value)))
                .map(root::backward)
                .toArray(double[][]::new);
        return IntStream.range(0, half.length)
                .mapToObj(j -> root.backward(
                        Arrays.stream(half).mapToDouble(row -> row[j]).toArray()))
                .toArray(double[][]::new);
    }

    /** The most by which any standard error grows. */
    double worst() {
        return Math.sqrt(Math.max(1, inflation.values()[inflation.values().length - 1]));
    }
}
