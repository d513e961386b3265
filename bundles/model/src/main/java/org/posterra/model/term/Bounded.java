package org.posterra.model.term;

import org.posterra.numeric.Vectors;

/** A term whose nodes cannot tell some values of its hyperparameters apart, so that a search with no prior could slide. */
public interface Bounded extends Term {
    /** The least internal value of each hyperparameter that means anything; minus infinity where there is none. */
    double[] floors();

    /** The shortest step from these internal values to some that mean anything. */
    default double[] shortfall(double[] theta) {
        return Vectors.map(floors(), theta, (floor, own) -> Math.max(0, floor - own));
    }
}
