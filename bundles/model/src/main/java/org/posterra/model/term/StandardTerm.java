package org.posterra.model.term;

import java.util.Optional;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;

/** A term type that can be the spatial term of a model for which only the response is named. */
public interface StandardTerm extends TermType {
    /** The call as a formula has it. For a term that {@linkplain #needsAreas needs areas}, the key may be present. */
    String standardCall(Optional<Expression.Name> key);

    /**
     * The terms for a map through time, joined by {@code +}; empty if it has none.
     *
     * @param data from which to see whether places are visited again and again
     */
    default Optional<String> standardCallsOverTime(Optional<Expression.Name> key, Expression.Name time, Table data) {
        return Optional.empty();
    }

    /** Among those for points, or for areas, the one of highest rank is used. Posterra's own have 100. */
    int rank();
}
