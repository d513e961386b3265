package org.posterra.model.term;

import org.posterra.core.Internal;
import org.posterra.model.formula.Expression;

/** A term type that can lie on the globe. Its table then says {@link Table#isOnGlobe so}. Any other term that reads places needs a plane. */
@Internal
public interface Global extends TermType {
    /** When a call is to be on the globe. */
    enum Wish {
        NEVER,
        /** If no projection keeps the distances between the data true. */
        IF_WIDE,
        ALWAYS
    }

    Wish globe(Expression.Call call);
}
