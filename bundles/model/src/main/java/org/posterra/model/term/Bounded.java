package org.posterra.model.term;

/** A term whose nodes cannot tell some values of its hyperparameters apart, so that a search with no prior could slide. */
public interface Bounded extends Term {
    /** The least internal value of each hyperparameter that means anything; minus infinity where there is none. */
    double[] floors();
}
