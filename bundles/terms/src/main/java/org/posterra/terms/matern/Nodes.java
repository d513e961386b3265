package org.posterra.terms.matern;

import org.posterra.model.term.Precision;
import org.posterra.model.term.Term;
import org.posterra.space.covariance.Matern;

/** The places at which a field is held, with its prior there. Theta is that of {@link FieldParameters}. */
interface Nodes extends Precision {
    double logDeterminant(double[] theta);

    Term.Slope slope(double[] theta, int index);

    MaternBasis basis(Matern field, Scope scope);

    /** Whether theta ends in a stretch. */
    boolean isDirected();
}
