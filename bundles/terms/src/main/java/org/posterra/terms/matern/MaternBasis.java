package org.posterra.terms.matern;

import java.util.List;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.space.ShapeLocator;
import org.posterra.space.covariance.Matern;

/** What the bases of {@code spde} share: the field as it was estimated, and the study area. */
abstract class MaternBasis implements ContinuousBasis {
    final Matern field;
    private final Supplier<Geometry> studyArea;

    MaternBasis(Matern field, Supplier<Geometry> studyArea) {
        this.field = field;
        this.studyArea = studyArea;
    }

    @Override
    public String type() {
        return Spde.NAME;
    }

    @Override
    public String label() {
        return Spde.NAME;
    }

    @Override
    public Geometry studyArea() {
        return studyArea.get();
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject()
                .pack("theta", field.theta())
                .put("studyArea", new ShapeLocator(List.of(studyArea())).toJson());
    }
}
