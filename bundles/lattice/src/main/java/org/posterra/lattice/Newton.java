package org.posterra.lattice;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.model.Model;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;

/**
 * Newton-Raphson on the log pseudo-likelihood plus a normal log prior, with eigenvalues made positive and steps halved.
 * It works in coordinates where the information at the start is the identity, so the columns' units do not matter.
 */
final class Newton {
    private static final int MOST_STEPS = 200;
    private static final int MOST_REFITTED = 2000;

    private final Conditionals conditionals;
    private final Penalty penalty;
    private final DenseCholesky scale;

    /** The log prior -(p - mean)' precision (p - mean) / 2. */
    record Penalty(double[] mean, double[][] precision) {
        static Penalty none(int size) {
            return new Penalty(new double[size], new double[size][size]);
        }

        double[] pull(double[] parameters) {
            return Dense.times(precision, Vectors.plus(mean, -1, parameters));
        }

        double at(double[] parameters) {
            return Vectors.dot(Vectors.plus(parameters, -1, mean), pull(parameters)) / 2;
        }

        double[][] addedTo(double[][] information) {
            return IntStream.range(0, mean.length)
                    .mapToObj(j -> Vectors.plus(information[j], 1, precision[j]))
                    .toArray(double[][]::new);
        }
    }

    /**
     * Where a search ended.
     *
     * @param curvature of minus the Hessian there, in the scaled coordinates
     */
    record Top(double[] parameters, double value, Dense.Eigen curvature, int steps, boolean converged) {}

    Newton(Conditionals conditionals, Penalty penalty) {
        this.conditionals = conditionals;
        this.penalty = penalty;
        double[][] information = penalty.addedTo(conditionals.expectedInformation(conditionals.start()));
        IntStream.range(0, information.length).forEach(j -> information[j][j] *= 1 - 1e-12);
        try {
            scale = DenseCholesky.of(information);
        } catch (NotPositiveDefiniteException e) {
            throw new InputException(
                    "The " + conditionals.size + " coefficients cannot be told apart in the "
                            + Words.count(conditionals.model.response().size(), "cell")
                            + " used: there are too few, or the neighbours' values repeat each other or a covariate. Use fewer neighbours, edge=mean, or --method pseudo-bayes.",
                    e);
        }
    }

    /** L^-1 M L'^-1. */
    static double[][] whiten(DenseCholesky root, double[][] matrix) {
        double[][] half =
                Arrays.stream(matrix).map(row -> root.forward(row.clone())).toArray(double[][]::new);
        return IntStream.range(0, half.length)
                .mapToObj(j -> root.forward(
                        Arrays.stream(half).mapToDouble(row -> row[j]).toArray()))
                .toArray(double[][]::new);
    }

    Top climb(double[] start, int without) {
        double[] parameters = start;
        Conditionals.Local local = conditionals.expand(parameters, without);
        for (int steps = 0; ; steps++) {
            Dense.Eigen curvature = Dense.eigen(whiten(scale, penalty.addedTo(local.information())));
            double[] score = scale.forward(Vectors.plus(local.score(), 1, penalty.pull(parameters)));
            double[] step = Dense.times(curvature.rebuild(value -> 1 / Math.max(1e-13, Math.abs(value))), score);
            double gain = Vectors.dot(step, score);
            if (!(gain > 1e-11) || steps == MOST_STEPS) {
                return new Top(
                        parameters,
                        local.value(),
                        curvature,
                        steps,
                        gain <= 1e-11 && curvature.values()[0] > 0);
            }
            double before = local.value() + penalty.at(parameters);
            double[] from = parameters;
            for (double share = 1; share > 1e-12; share /= 2) {
                parameters = Vectors.plus(from, share, scale.backward(step.clone()));
                local = conditionals.expand(parameters, without);
                if (local.value() + penalty.at(parameters) >= before - 1e-12 * Math.abs(before)) {
                    break;
                }
            }
        }
    }

    /**
     * Each response less its prediction from a fit without it, its cell staying a neighbour of the others. Beyond 2,000
     * cells one Newton step stands for each refit.
     */
    double[] leftOutErrors(Top top, Progress progress) {
        Model model = conditionals.model;
        double[] eta = conditionals.eta(top.parameters);
        double[][] inverse = top.curvature.rebuild(value -> 1 / Math.abs(value));
        double[] errors = new double[eta.length];
        Parallel.forEach(eta.length, row -> {
            progress.checkCancelled();
            double without;
            if (eta.length <= MOST_REFITTED) {
                without = conditionals.eta(climb(top.parameters, row).parameters)[row];
            } else {
                double[] derivatives = new double[4];
                conditionals.likelihood().derivatives(row, eta[row], derivatives);
                double[] slope = scale.forward(conditionals.slope(row, top.parameters));
                double variance = Vectors.dot(slope, Dense.times(inverse, slope));
                without = eta[row] - derivatives[1] * variance / (1 + derivatives[2] * variance);
            }
            errors[row] = model.response().perTrial(row) - model.design().link().invert(without);
        });
        return errors;
    }
}
