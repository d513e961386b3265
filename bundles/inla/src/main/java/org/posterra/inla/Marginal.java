package org.posterra.inla;

/** The density of one coefficient given theta. */
interface Marginal {
    double density(double x);

    /** The density is negligible below this. */
    double lowest();

    /** The density is negligible above this. */
    double highest();
}
