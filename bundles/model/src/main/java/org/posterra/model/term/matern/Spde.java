package org.posterra.model.term.matern;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.Basis;
import org.posterra.model.term.MeshPlanner;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.space.Matern;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.Vecchia;

/**
 * {@code spde(scales=, nodes=, maxEdge=)}: a Matérn field of smoothness 1, or the sum of a fine and a broad one. It is held
 * at the data's sites if they are few, and otherwise on a mesh, as the finite element solution of its stochastic partial
 * differential equation (Lindgren, Rue and Lindström 2011).
 */
@Component
public final class Spde implements TermType {
    static final String NAME = "spde";
    static final String BROAD = NAME + ".broad";

    /** Rows of large data for a pilot fit that must judge a second field, that must plan a mesh, and that only starts a search. */
    private static final int ROWS_TO_JUDGE = 3000;

    private static final int ROWS_TO_PLAN = 2000;
    private static final int ROWS_TO_START = 600;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int pilotRows(Expression.Call call, Table used) {
        Request request = Request.of(call);
        if (request.scales() == Request.Scales.AUTO) {
            return used.rows() <= Representations.FEW_SITES ? used.rows() : ROWS_TO_JUDGE;
        }
        if (request.setsMesh()) {
            return request.scales() == Request.Scales.ONE ? ROWS_TO_START : ROWS_TO_PLAN;
        }
        return used.rows() > Representations.FEW_SITES ? ROWS_TO_PLAN : 0;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Request request = Request.of(call);
        Sites sites = context.used().sites();
        MeshPlanner.requireSpread(sites);
        MeshPlanner.requireNear(context.boundary(), context.all().sites());
        Layout layout = context.workshop().once(Layout.class, () -> new Layout(context));
        double extent = layout.sites().extent();
        boolean two = request.scales() == Request.Scales.TWO
                || (request.scales() == Request.Scales.AUTO
                        && context.guess().values().containsKey(BROAD + ".range"));
        List<Hyperparameter> parameters = new ArrayList<>(List.of(
                context.priors().range(NAME + ".range", Prior.pc(layout.shortRange(), 0.05), extent / (two ? 20 : 5)),
                context.sigma(request.arguments())));
        if (request.scales() != Request.Scales.ONE) {
            // Asked for even if unused, so that a prior on a field which may be added is not refused.
            List<Hyperparameter> broad = List.of(
                    context.priors().range(BROAD + ".range", Prior.pc(extent / 10, 0.05), extent / 2),
                    context.priors().sigma(BROAD, Prior.pc(2 * context.spread(), 0.05), context.spread() / 2));
            parameters.addAll(two ? broad : List.of());
        }
        Representations representations = new Representations(request, layout, context);
        Matern start =
                new Matern(parameters.stream().mapToDouble(context.guess()::of).toArray());
        return new MaternField(representations, representations.first(start), List.copyOf(parameters));
    }

    @Override
    public Basis read(JsonObject json) {
        if (!json.has("studyArea")) {
            return new Tents(Mesh.fromJson(json.object("mesh")));
        }
        Geometry area = ShapeLocator.fromJson(json.object("studyArea")).shapes().get(0);
        Matern field = new Matern(json.packedDoubles("theta"));
        return json.has("sites")
                ? new SiteNodes(Vecchia.fromJson(json.object("sites"))).basis(field, () -> area)
                : MeshNodes.fromJson(json, field.scales()).basis(field, () -> area);
    }
}
