package org.posterra.process.structure;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Triangle;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.layers.Layer;
import org.posterra.layers.NewLayer;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Boundaries;
import org.posterra.process.inputs.Ports;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.meshing.MeshPlanner;
import org.posterra.space.nearness.SnappedSites;

/** {@code posterra:Mesh}. */
@Component(service = Operation.class)
public final class MeshOperation implements Operation {
    private static final Port<Double> RANGE = Port.optional(
                    "range", Double.class, "The range of the field that the mesh should resolve.")
            .unit("metres")
            .defaultText("a fifth of the data's extent");
    private static final Port<Integer> NODES =
            Port.optional("nodes", Integer.class, "About how many nodes the mesh should have.");
    private static final Port<Double> MAX_EDGE = Port.optional(
                    "maxEdge", Double.class, "The longest edge in the study area.")
            .unit("metres");
    private static final Port<String> MODEL = Port.optional(
                    "model", String.class, "A fitted model, to see the mesh that it used; instead of the other inputs.")
            .file("posterra", Ports.JSON);
    private static final Port<SimpleFeatureCollection> MESH = Port.required(
            "mesh",
            SimpleFeatureCollection.class,
            "The triangles, with their region, longest edge and smallest angle.");

    @Override
    public String name() {
        return "Mesh";
    }

    @Override
    public String title() {
        return "Show the triangles on which a spatial field is computed";
    }

    @Override
    public String description() {
        return "Builds the mesh that spde() would use for a layer and a range, or shows the one inside a fitted model. It"
                + " is fine near the data, and has a coarse outer ring that is not mapped.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(Ports.DATA.occurring(0, 1), Ports.CRS_NAME, Ports.BOUNDARY, RANGE, NODES, MAX_EDGE, MODEL);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(MESH);
    }

    @Override
    public void run(Call call) {
        long given = inputs().stream().filter(call::has).count();
        if (call.find(MODEL).isPresent() ? given > 1 : call.find(Ports.DATA).isEmpty()) {
            throw new InputException("Give either --data with any settings, or --model alone.");
        }
        if (call.find(MODEL).isPresent()) {
            FittedModel model = FittedModel.read(call.get(MODEL), call.catalogue());
            call.put(MESH, triangles(meshOf(model, call), model.frame()));
            return;
        }
        OptionalInt nodes = call.has(NODES)
                ? OptionalInt.of(call.within(NODES, MeshPlanner.FEWEST_NODES, MeshPlanner.MOST_NODES))
                : OptionalInt.empty();
        Layer layer = Layer.read(call.get(Ports.DATA), "data", call.find(Ports.CRS_NAME), Optional.empty(), call::warn);
        Frame frame = layer.frame();
        call.progress().report(0.1, "Meshing");
        Sites sites = layer.table(frame).sites();
        Optional<Geometry> boundary = Boundaries.read(call, frame);
        MeshPlanner.requireSpread(sites);
        MeshPlanner.requireNear(boundary, sites);
        double range = call.positive(RANGE).orElse(sites.extent() / 5);
        MeshPlanner.Plan plan = new MeshPlanner(
                        new SnappedSites(sites), boundary, nodes, call.positive(MAX_EDGE), call.progress())
                .forRange(range);
        plan.coarseness(range).filter(warning -> call.find(RANGE).isPresent()).ifPresent(call::warn);
        call.put(MESH, triangles(plan.mesh(), frame));
    }

    private static Mesh meshOf(FittedModel model, Call call) {
        Design design = model.fit().design();
        return design.mesh().orElseGet(() -> {
            ContinuousBasis field = design.continuous()
                    .orElseThrow(() -> new InputException("The model has no spde() term, so it has no mesh."));
            call.warn("The model holds its field at the " + field.size()
                    + " sites of the data, and needs no mesh. This is the one that its range would get.");
            return new MeshPlanner(
                            new SnappedSites(field.places()),
                            model.boundary(),
                            OptionalInt.empty(),
                            OptionalDouble.empty(),
                            call.progress())
                    .forRange(model.fit()
                            .parameter(field.label() + ".range")
                            .orElseThrow()
                            .q50())
                    .mesh();
        });
    }

    private static SimpleFeatureCollection triangles(Mesh mesh, Frame frame) {
        NewLayer layer = new NewLayer("mesh", Polygon.class, frame)
                .attribute("region", String.class)
                .attribute("max_edge", Double.class)
                .attribute("min_angle", Double.class);
        GeometryFactory factory = new GeometryFactory();
        for (int t = 0; t < mesh.triangles(); t++) {
            Triangle corners = mesh.triangle(t);
            Polygon shape =
                    factory.createPolygon(new Coordinate[] {corners.p0, corners.p1, corners.p2, corners.p0.copy()});
            layer.add(shape, mesh.isInner(t) ? "inner" : "outer", mesh.longestEdge(t), mesh.smallestAngle(t));
        }
        return layer.features();
    }
}
