package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Summary;
import org.posterra.model.data.Table;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.Basis;
import org.posterra.model.term.StandardTerm;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Vecchia;
import org.posterra.space.meshing.MeshPlanner;

/**
 * {@code spde(scales=, nodes=, maxEdge=, time=, dynamics=, step=)}: a Matérn field of smoothness 1, the sum of a fine and a
 * broad one, or one for each period. It is held
 * at the data's sites if they are few, and otherwise on a mesh, as the finite element solution of its stochastic partial
 * differential equation (Lindgren, Rue and Lindström 2011).
 */
@Component(service = TermType.class)
public final class Spde implements StandardTerm, AttributeSettings, Explained {
    static final String NAME = "spde";
    /** The label of a field in time that has a lasting one beside it. */
    private static final String PASSING = NAME + ".time";

    /** A place with so many rows, on average, is a station, and can have a lasting level of its own. */
    private static final int VISITS_TO_A_STATION = 3;

    private static final int MOST_STATIONS = 300;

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
    public List<String> attributeSettings() {
        return List.of(Request.TIME);
    }

    @Override
    public int pilotRows(Expression.Call call, Table used) {
        Request request = Request.of(call);
        if (request.time().isPresent()) {
            return used.sites().distinct().places().size() > Representations.FEW_SITES / 5 ? ROWS_TO_JUDGE : 0;
        }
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
        if (request.time().isPresent()) {
            boolean beside = context.terms().stream()
                    .anyMatch(other -> other.function().equalsIgnoreCase(NAME)
                            && !other.settings().containsKey(Request.TIME));
            return SpaceTimeField.create(beside ? PASSING : NAME, request, layout, context);
        }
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
        Representations representations = new Representations(request, layout, context, 1);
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
        Nodes nodes = json.has("sites")
                ? new SiteNodes(Vecchia.fromJson(json.object("sites")))
                : MeshNodes.fromJson(json, field.scales());
        return json.has("periods") ? SpaceTimeBasis.fromJson(json, nodes, field, area) : nodes.basis(field, () -> area);
    }

    @Override
    public String standardCall(Optional<Expression.Name> key) {
        return NAME + "(scales=auto)";
    }

    @Override
    public Optional<String> standardCallsOverTime(Optional<Expression.Name> key, Expression.Name time, Table data) {
        int places = data.sites().distinct().places().size();
        boolean stations = places <= MOST_STATIONS && data.rows() >= VISITS_TO_A_STATION * places;
        return Optional.of(
                "rw1(" + time.text() + ") + " + (stations ? NAME + "() + " : "") + NAME + "(time=" + time.text() + ")");
    }

    @Override
    public int rank() {
        return 100;
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return new MaternFindings(label, summary, wording).sentences();
    }

    @Override
    public Optional<String> parameterHint() {
        return Optional.of("The range of spde is the distance at which correlation falls to about 0.14.");
    }
}
