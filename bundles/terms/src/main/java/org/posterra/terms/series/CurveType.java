package org.posterra.terms.series;

import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Basis;
import org.posterra.model.term.TermType;

/** What the terms along a covariate or time share. */
interface CurveType extends TermType {
    @Override
    default boolean needsPlaces() {
        return false;
    }

    @Override
    default boolean countsSteps() {
        return true;
    }

    @Override
    default Basis read(JsonObject json) {
        return Curve.fromJson(json);
    }
}
