package org.posterra.model.term;

/** A term whose effects are correlated over a distance. */
public interface Reaching extends Term {
    /** About the distance at which the correlation of its broadest part has fallen to 0.05. */
    double reach(double[] theta);
}
