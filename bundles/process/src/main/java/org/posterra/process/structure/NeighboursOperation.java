package org.posterra.process.structure;

import java.util.Arrays;
import java.util.List;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.layers.NewLayer;
import org.posterra.model.data.Areas;
import org.posterra.process.areas.Neighbourhood;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;
import org.posterra.process.outputs.Summaries;

/** {@code posterra:Neighbours}. */
@Component(service = Operation.class)
public final class NeighboursOperation implements Operation {
    private static final Port<SimpleFeatureCollection> LINKS = Port.required(
            "neighbours", SimpleFeatureCollection.class, "A line for each link, with the names of its two areas.");
    private static final Port<SimpleFeatureCollection> ISLANDS =
            Port.required("islands", SimpleFeatureCollection.class, "The areas that have no neighbour.");
    private static final Port<String> SUMMARY =
            Summaries.port("The numbers of areas, links and components, and the islands' names.");

    @Override
    public String name() {
        return "Neighbours";
    }

    @Override
    public String title() {
        return "Show which areas are neighbours";
    }

    @Override
    public String description() {
        return "Builds the neighbour graph that a model on areas would use, as lines to look at, and lists the areas that"
                + " have no neighbour. Look at it before fitting: a gap between two polygons breaks their link.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(
                List.of(
                        Ports.DATA.example(Ports.DISTRICTS),
                        Ports.CRS_NAME,
                        Study.KEY.defaultText("the features' ids")),
                Neighbourhood.INPUTS);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(LINKS, ISLANDS, SUMMARY);
    }

    @Override
    public void run(Call call) {
        Study study = new Study(call, call.get(Ports.DATA), call.find(Ports.CRS_NAME), call.find(Study.KEY));
        Areas areas = study.areas();
        List<Coordinate> middles = study.shapes().stream()
                .map(shape -> shape.getInteriorPoint().getCoordinate())
                .toList();
        NewLayer links = new NewLayer(LINKS.name(), LineString.class, study.frame())
                .attribute("from", String.class)
                .attribute("to", String.class)
                .attribute("length", Double.class);
        GeometryFactory factory = new GeometryFactory();
        areas.graph().forEachLink((i, j) -> {
            LineString line = factory.createLineString(new Coordinate[] {middles.get(i), middles.get(j)});
            links.add(line, areas.names().get(i), areas.names().get(j), line.getLength());
        });
        NewLayer islands = new NewLayer(ISLANDS.name(), Point.class, study.frame()).attribute("name", String.class);
        Arrays.stream(areas.graph().islands())
                .forEach(i -> islands.add(
                        factory.createPoint(middles.get(i)), areas.names().get(i)));
        call.put(LINKS, links.features());
        call.put(ISLANDS, islands.features());

        JsonObject graph = areas.describe();
        String verdict = Words.count(areas.graph().size(), "area") + " have "
                + Words.count(areas.graph().links(), "link") + " and form "
                + Words.count(graph.integer("components"), "connected component") + ". "
                + (areas.islands().isEmpty()
                        ? "There are no islands."
                        : "Islands: " + Words.list(areas.islands()) + ".");
        call.put(
                SUMMARY,
                Json.write(new JsonObject()
                        .put("verdict", verdict)
                        .put("graph", graph)
                        .put("warnings", call.warnings())));
    }
}
