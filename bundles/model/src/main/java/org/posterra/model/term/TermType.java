package org.posterra.model.term;

import org.posterra.core.json.JsonObject;
import org.posterra.model.formula.Expression;

/** A kind of latent term, such as {@code rw1}. Provide one as a Declarative Service and in {@code META-INF/services}. */
public interface TermType {
    /** Its name in a formula. */
    String name();

    /** Whether it lives on a neighbour graph. Its argument, if it has one, is then the key that joins rows to areas. */
    default boolean needsAreas() {
        return false;
    }

    /** Builds the term for one call, throwing {@link InputException} if the call or the data do not suit. */
    Term create(Expression.Call call, TermContext context);

    /** Reads what {@link Basis#toJson} wrote for one of its terms. */
    Basis read(JsonObject json);
}
