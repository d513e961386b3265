package org.posterra.terms.matern;

import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Globe;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;

/** What the bases of {@code spde} share: the field as it was estimated, and the study area. */
abstract class MaternBasis implements ContinuousBasis {
    final Matern field;
    final Scope scope;
    private final boolean directed;

    MaternBasis(Matern field, Nodes nodes, Scope scope) {
        this.field = field;
        this.scope = scope;
        directed = nodes.isDirected();
    }

    /** The squared distances between some places, as the field measures them. */
    SymmetricMatrix.Entry squares(Sites places) {
        if (mesh().filter(Mesh::isOnGlobe).isPresent()) {
            return Globe.squaredChords(places);
        }
        Sites plain = field.stretch().undo(places);
        return (a, b) -> plain.square(a, plain.x()[b], plain.y()[b]);
    }

    @Override
    public String type() {
        return Spde.NAME;
    }

    @Override
    public String label() {
        return scope.label();
    }

    @Override
    public Geometry studyArea() {
        return scope.studyArea().get();
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = new JsonObject();
        if (!label().equals(Spde.NAME)) {
            json.put("label", label());
        }
        if (directed) {
            json.pack(
                    "stretch",
                    new double[] {field.stretch().first(), field.stretch().second()});
        }
        return json.pack("theta", field.theta()).put("studyArea", new ShapeLocator(List.of(studyArea())).toJson());
    }
}
