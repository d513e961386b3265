package org.posterra.mcmc;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Model;
import org.posterra.model.term.Term;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Slice;

/** Draws each cheap hyperparameter given the latent vector. These mix well just where the joint step does not. */
record SliceSteps(LatentSystem system, Blocks blocks) {
    private static final double WIDTH = 0.6;

    /** New hyperparameters. */
    double[] step(double[] from, double[] x, double[] eta, RandomGenerator random) {
        Model model = system.model;
        double[] theta = from.clone();
        for (int t : blocks.sliced()) {
            Term term = model.terms().get(t);
            double[] own = Arrays.copyOfRange(
                    x, model.design().start(t), model.design().start(t + 1));
            double[] deviation = Vectors.plus(own, -1, term.mean());
            double[] forms = term.structure().stream()
                    .mapToDouble(matrix -> Vectors.dot(deviation, matrix.times(deviation)))
                    .toArray();
            sweep(
                    theta,
                    model.firstOf(t),
                    model.firstOf(t + 1),
                    part -> (term.logDeterminant(part) - Vectors.dot(term.weights(part), forms)) / 2,
                    random);
        }
        if (!blocks.ownSampler()) {
            sweep(
                    theta,
                    model.firstOf(model.terms().size()),
                    theta.length,
                    part -> model.observations().at(part).total(eta),
                    random);
        }
        return theta;
    }

    private void sweep(
            double[] theta, int from, int to, ToDoubleFunction<double[]> logLikelihood, RandomGenerator random) {
        double[] part = Arrays.copyOfRange(theta, from, to);
        for (int j = from; j < to; j++) {
            int index = j - from;
            DoubleUnaryOperator logPrior = system.model.hyperparameters().get(j).logPrior();
            theta[j] = Slice.step(
                    value -> {
                        part[index] = value;
                        try {
                            return logPrior.applyAsDouble(value) + logLikelihood.applyAsDouble(part);
                        } catch (NotPositiveDefiniteException e) {
                            return Double.NEGATIVE_INFINITY;
                        }
                    },
                    theta[j],
                    WIDTH,
                    random);
            part[index] = theta[j];
        }
    }
}
