package org.posterra.process.areas;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygonal;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Table;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.space.Graph;
import org.posterra.space.nearness.Contiguity;
import org.posterra.space.nearness.Proximity;

/** The inputs that say which areas are neighbours, and the graph that they give. */
public final class Neighbourhood {
    private static final Port<String> RULE = Port.optional(
                    "neighbours",
                    String.class,
                    "Which polygons are neighbours: queen for any that touch, rook for those with a common edge.")
            .options(List.of("queen", "rook"))
            .defaultText("queen, or rook for the cells of a regular grid");
    private static final Port<Double> SNAP = Port.optional(
                    "snap", Double.class, "Polygons this close count as touching.")
            .unit("metres")
            .defaultText("a ten-millionth of the layer's extent");
    private static final Port<Double> DISTANCE = Port.optional(
                    "distance", Double.class, "Instead, link the centroids or points within this distance.")
            .unit("metres");
    private static final Port<Integer> NEAREST =
            Port.optional("nearest", Integer.class, "Instead, link each centroid or point to so many nearest.");
    private static final Port<String> GRAPH = Port.optional(
                    "graph", String.class, "Instead, take the links from a GAL file.")
            .file("gal", "text/plain");

    public static final List<Port<?>> INPUTS = List.of(RULE, SNAP, DISTANCE, NEAREST, GRAPH);

    private Neighbourhood() {}

    /** The graph over a table with one row for each shape. One with no links at all is refused. */
    static Graph graph(Call call, Table areas, List<Geometry> shapes, Optional<String> key) {
        boolean touching = call.has(RULE) || call.has(SNAP);
        if ((touching ? 1 : 0)
                        + Stream.<Port<?>>of(DISTANCE, NEAREST, GRAPH)
                                .filter(call::has)
                                .count()
                > 1) {
            throw new InputException(
                    "Choose one way to find neighbours: --neighbours with --snap, or --distance, --nearest or --graph.");
        }
        call.progress().report(0, "Finding neighbours");
        Graph graph;
        String remedy;
        if (call.has(GRAPH)) {
            graph = new GalFile(call.get(GRAPH)).graph(areas, key, call::warn);
            remedy = "Give a --graph that lists some.";
        } else if (call.has(DISTANCE)) {
            graph = new Proximity(areas.sites()).within(call.positive(DISTANCE).orElseThrow(), call.progress());
            remedy = "Use a longer --distance, which is in metres, or --nearest.";
        } else if (call.has(NEAREST)) {
            graph = new Proximity(areas.sites())
                    .nearest(call.within(NEAREST, 1, Proximity.MOST_NEIGHBOURS), call.progress());
            remedy = "Give at least two areas.";
        } else if (shapes.stream().allMatch(Polygonal.class::isInstance)) {
            double snap = call.nonNegative(SNAP).orElse(1e-7 * areas.sites().extent());
            boolean rook = call.find(RULE).map("rook"::equals).orElseGet(() -> isGrid(shapes, call));
            graph = Contiguity.of(shapes, rook, snap, call.progress());
            remedy =
                    "If the polygons have gaps between them, close those with --snap, in metres; or use --distance or --nearest.";
        } else {
            throw new InputException(
                    "The features are not all polygons, so they have no borders to share. Give polygons with --areas,"
                            + " or link the features with --distance or --nearest.");
        }
        if (graph.links() == 0) {
            throw new InputException(
                    "The neighbour graph has no links among its " + Words.count(graph.size(), "area") + ". " + remedy);
        }
        return graph;
    }

    /** On a lattice the first-order neighbours are those across an edge (Besag 1974); corners are the second order. */
    private static boolean isGrid(List<Geometry> shapes, Call call) {
        Envelope first = shapes.get(0).getEnvelopeInternal();
        double slack = 1e-6 * first.maxExtent();
        boolean grid = shapes.stream().allMatch(shape -> {
            Envelope box = shape.getEnvelopeInternal();
            return Math.abs(box.getWidth() - first.getWidth()) + Math.abs(box.getHeight() - first.getHeight()) < slack
                    && shape.getArea() > (1 - 1e-6) * box.getArea()
                    && Math.abs(Math.IEEEremainder(box.getMinX() - first.getMinX(), first.getWidth()))
                                    + Math.abs(Math.IEEEremainder(box.getMinY() - first.getMinY(), first.getHeight()))
                            < slack;
        });
        if (grid) {
            call.warn(
                    "The areas are the cells of a regular grid, so cells that meet only at a corner are not neighbours. Confirm that with --neighbours rook, or link them with --neighbours queen.");
        }
        return grid;
    }
}
