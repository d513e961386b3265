package org.posterra.terms.matern;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Plot;
import org.posterra.model.Summary;
import org.posterra.model.coding.RandomSlope;
import org.posterra.model.data.Table;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Expression;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Global;
import org.posterra.model.term.StandardTerm;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Vectors;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Vecchia;
import org.posterra.space.meshing.MeshPlanner;

/**
 * {@code spde(scales=, nodes=, maxEdge=, time=, dynamics=, step=, anisotropic=, barrier=, sphere=)}: a Matérn field of smoothness 1, the sum of a fine and a
 * broad one, or one for each period. It is held
 * at the data's sites if they are few, and otherwise on a mesh, as the finite element solution of its stochastic partial
 * differential equation (Lindgren, Rue and Lindström 2011).
 */
@Component(service = TermType.class)
public final class Spde implements StandardTerm, AttributeSettings, Explained, Global, Configurable {
    static final String NAME = "spde";
    /** The label of a field in time that has a lasting one beside it. */
    private static final String PASSING = NAME + ".time";

    /** A place with so many rows, on average, is a station, and can have a lasting level of its own. */
    private static final int VISITS_TO_A_STATION = 3;

    private static final int MOST_STATIONS = 300;

    /** What the label of a second, broad field ends in. */
    static final String BROAD = ".broad";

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

    static boolean isCalledBy(Expression.Call call) {
        return call.function().equalsIgnoreCase(NAME);
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.flag(
                        Request.ANISOTROPIC, "let the pattern reach further in one direction, which is estimated."),
                Setting.flag(
                        Request.BARRIER,
                        "make the pattern go round what is outside the boundary, as water goes round land."),
                Setting.flag(Request.SPHERE, "work on the globe, and write rasters in longitude and latitude.")
                        .byDefault("if no projection serves"));
    }

    @Override
    public Wish globe(Expression.Call call) {
        return Request.of(call).globe();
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
        boolean mayMesh = request.barrier()
                || used.isOnGlobe()
                || used.rows()
                        > (call.settings().containsKey(RandomSlope.SETTING)
                                ? Representations.MOST_SITES_OF_A_SLOPE
                                : Representations.FEW_SITES);
        return mayMesh ? ROWS_TO_PLAN : 0;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Request request = Request.of(call);
        request.check(context);
        MeshPlanner.requireNear(context.boundary(), context.all().sites());
        Layout layout = context.workshop().once(Layout.class, () -> new Layout(context));
        boolean passing = request.time().isPresent()
                && context.terms().stream()
                        .anyMatch(other -> isCalledBy(other)
                                && !other.settings().containsKey(Request.TIME)
                                && !other.settings().containsKey(RandomSlope.SETTING));
        FieldParameters parameters =
                new FieldParameters(passing ? PASSING : NAME + context.suffix(), request, layout, context);
        if (request.time().isPresent()) {
            return SpaceTimeField.create(parameters, request, layout, context);
        }
        Representations representations = new Representations(request, parameters.isDirected(), layout, context, 1);
        return new MaternField(parameters, representations, representations.first(parameters.start(context.guess())));
    }

    @Override
    public Basis read(JsonObject json) {
        if (!json.has("studyArea")) {
            return new Tents(Mesh.fromJson(json.object("mesh")));
        }
        Geometry area = ShapeLocator.fromJson(json.object("studyArea")).shapes().get(0);
        boolean directed = json.has("stretch");
        Matern field = FieldParameters.field(
                Vectors.join(json.packedDoubles("theta"), directed ? json.packedDoubles("stretch") : new double[0]),
                directed);
        Nodes nodes = json.has("sites")
                ? new SiteNodes(Vecchia.fromJson(json.object("sites")), directed)
                : MeshNodes.fromJson(json, field.scales(), area);
        Scope scope = new Scope(json.has("label") ? json.text("label") : NAME, () -> area);
        return json.has("periods") ? SpaceTimeBasis.fromJson(json, nodes, field, scope) : nodes.basis(field, scope);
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
    public List<Plot> plots(String label, Summary summary, Wording wording) {
        return new MaternFindings(label, summary, wording).ellipse().stream().toList();
    }

    @Override
    public Optional<String> parameterHint() {
        return Optional.of("The range of spde is the distance at which correlation falls to about 0.14.");
    }
}
