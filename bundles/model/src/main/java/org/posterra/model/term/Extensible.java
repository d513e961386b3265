package org.posterra.model.term;

import java.util.Map;

/** A term that has an optional part, to be added if a pilot fit shows that the data call for it. */
public interface Extensible extends Term {
    /**
     * Starting values for the term with that part, by name and on their internal scales, given the estimates without it.
     * A term that is built with them in its {@link Guess} has the part. Empty if there is nothing to add.
     */
    Map<String, Double> extension(double[] theta);
}
