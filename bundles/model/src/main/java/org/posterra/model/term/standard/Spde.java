package org.posterra.model.term.standard;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.Basis;
import org.posterra.model.term.MeshPlanner;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;

/**
 * {@code spde(nodes=, maxEdge=)}: a Matérn field of smoothness 1, as the finite element solution of its stochastic
 * partial differential equation (Lindgren, Rue and Lindström 2011).
 */
@Component
public final class Spde implements TermType {
    private static final String NAME = "spde";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 0, 0, "nodes", "maxEdge");
        Sites sites = context.used().sites();
        MeshPlanner.requireSpread(sites);
        MeshPlanner planner = new MeshPlanner(
                context.all().sites(),
                context.boundary(),
                arguments.whole("nodes", MeshPlanner.FEWEST_NODES, MeshPlanner.MOST_NODES),
                arguments.positive("maxEdge"),
                context.progress());
        double extent = sites.extent();
        List<Hyperparameter> hyperparameters = List.of(
                context.priors().range(NAME + ".range", Prior.pc(extent / 50, 0.05), extent / 5),
                context.sigma(arguments));
        return new MaternField(planner, planner.pilot(), hyperparameters, sites);
    }

    @Override
    public Basis read(JsonObject json) {
        return new Tents(Mesh.fromJson(json.object("mesh")));
    }

    /** The piecewise linear functions that are one at a node and zero at the others. */
    record Tents(Mesh triangulation) implements Basis {

        @Override
        public String type() {
            return NAME;
        }

        @Override
        public String label() {
            return NAME;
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
}
