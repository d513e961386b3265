package org.posterra.likelihood;

import org.posterra.numeric.Dense;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;

/** What an E step leaves: the expected log density of x, as a function of the parameters. */
interface Expected {
    double LONGEST_STEP = 1;
    int MOST_HALVINGS = 20;

    /** Not finite where the parameters are impossible. */
    double value(double[] parameters);

    Local expand(double[] parameters);

    /** The value, the gradient and minus the Hessian. */
    record Local(double value, double[] score, double[][] information) {}

    /** One Newton step with the Hessian's eigenvalues made positive, capped, and halved until the value rises. */
    default double[] climb(double[] from) {
        Local local = expand(from);
        if (!Double.isFinite(local.value + Vectors.largest(Vectors.flatten(local.information)))) {
            throw new NotPositiveDefiniteException("the expected log density is " + local.value);
        }
        Dense.Eigen curvature = Dense.eigen(local.information);
        double floor = 1e-9 * Vectors.largest(curvature.values());
        double[] step = Dense.times(curvature.rebuild(value -> 1 / Math.max(floor, Math.abs(value))), local.score);
        double share = Math.min(1, LONGEST_STEP / Vectors.largest(step));
        // A short step is taken on trust: its gain is lost in rounding, and checking it costs a pass.
        for (int halving = 0;
                halving < MOST_HALVINGS
                        && share * Vectors.largest(step) > 1e-3
                        && !(value(Vectors.plus(from, share, step)) >= local.value);
                halving++) {
            share /= 2;
        }
        return Vectors.plus(from, share, step);
    }
}
