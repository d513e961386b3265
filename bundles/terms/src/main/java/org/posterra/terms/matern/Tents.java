package org.posterra.terms.matern;

import java.util.List;
import java.util.Optional;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;

/** The field as model files of format 1 hold it: flat on each triangle, and not predicted outside the study area. */
record Tents(Mesh triangulation) implements Basis {
    @Override
    public String type() {
        return Spde.NAME;
    }

    @Override
    public String label() {
        return Spde.NAME;
    }

    @Override
    public int size() {
        return triangulation.nodes().size();
    }

    @Override
    public List<String> attributes() {
        return List.of();
    }

    @Override
    public boolean isSpatial() {
        return true;
    }

    @Override
    public Optional<Mesh> mesh() {
        return Optional.of(triangulation);
    }

    @Override
    public Encoder encoder(Table table) {
        Sites sites = table.sites();
        double[] weights = new double[3];
        return (row, out) -> {
            int triangle = triangulation.locate(sites.x()[row], sites.y()[row], weights);
            if (triangle < 0) {
                out.missing(OUTSIDE);
                return;
            }
            if (!triangulation.isInner(triangle)) {
                out.outside(OUTSIDE);
            }
            for (int corner = 0; corner < 3; corner++) {
                out.add(triangulation.corner(triangle, corner), weights[corner]);
            }
        };
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("mesh", triangulation.toJson());
    }
}
