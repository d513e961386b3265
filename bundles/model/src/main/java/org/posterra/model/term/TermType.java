package org.posterra.model.term;

import java.util.Map;
import java.util.function.IntPredicate;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;

/** A kind of latent term, such as {@code rw1}. Provide one as a Declarative Service and in {@code META-INF/services}. */
public interface TermType {
    /** Its name in a formula. */
    String name();

    /** Whether it lives on a neighbour graph. Its first argument, if it has one, is then the key that joins rows to areas. */
    default boolean needsAreas() {
        return false;
    }

    /** Whether it reads its attribute from other rows, so that it may be the response and may be missing. */
    default boolean readsOtherRows() {
        return false;
    }

    /** The rows that it keeps out of the likelihood, by reason. */
    default Map<String, IntPredicate> unusable(Expression.Call call, Table all) {
        return Map.of();
    }

    /** On how many of these rows, at most, a pilot fit should make the term's {@link Guess}; zero if it needs none. */
    default int pilotRows(Expression.Call call, Table used) {
        return 0;
    }

    /** Builds the term for one call, throwing {@link InputException} if the call or the data do not suit. */
    Term create(Expression.Call call, TermContext context);

    /** Reads what {@link Basis#toJson} wrote for one of its terms. */
    Basis read(JsonObject json);

    /** Whether it reads where the rows are. A table with no coordinates can have only terms that do not. */
    default boolean needsPlaces() {
        return true;
    }

    /** Whether its first argument is counted in steps, so that dates there follow the calendar. */
    default boolean countsSteps() {
        return false;
    }
}
