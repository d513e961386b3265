package org.posterra.model.family;

import org.posterra.core.Internal;

/**
 * A family in two parts that share nothing, and are fitted apart: whether a value is above zero, and how large it is if so. The
 * family's own observations and outcome are the second part, to which a zero adds nothing.
 */
@Internal
public interface TwoPart extends Family {
    /** What the names of the first part's parameters start with. */
    String PREFIX = "presence.";

    /** The option that holds the right side of the first part's formula. */
    String FORMULA = "presenceFormula";

    /** The family of the first part. */
    Family presence();
}
