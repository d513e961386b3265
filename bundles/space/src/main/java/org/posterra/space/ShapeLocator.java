package org.posterra.space;

import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.hprtree.HPRtree;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;

/** Finds the polygon that holds a place. Shapes that are points hold only themselves. Safe for several threads. */
public final class ShapeLocator {
    private final List<Geometry> shapes;
    private final List<IndexedPointInAreaLocator> locators;
    private final HPRtree index = new HPRtree();

    public ShapeLocator(List<Geometry> shapes) {
        this.shapes = List.copyOf(shapes);
        this.locators = shapes.stream().map(IndexedPointInAreaLocator::new).toList();
        IntStream.range(0, shapes.size())
                .forEach(i -> index.insert(shapes.get(i).getEnvelopeInternal(), i));
        index.build();
    }

    public List<Geometry> shapes() {
        return shapes;
    }

    /** The first shape that holds the place, its border included; -1 if none does. */
    public int locate(double x, double y) {
        Coordinate place = new Coordinate(x, y);
        List<?> near = index.query(new Envelope(place));
        int first = -1;
        for (Object item : near) {
            int i = (Integer) item;
            if ((first < 0 || i < first)
                    && (shapes.get(i) instanceof Point || locators.get(i).locate(place) != Location.EXTERIOR)) {
                first = i;
            }
        }
        return first;
    }

    public Envelope envelope() {
        Envelope envelope = new Envelope();
        shapes.forEach(shape -> envelope.expandToInclude(shape.getEnvelopeInternal()));
        return envelope;
    }

    /** The shapes as the WKB of one collection. */
    public JsonObject toJson() {
        return new JsonObject()
                .pack(
                        "wkb",
                        new WKBWriter()
                                .write(new GeometryFactory()
                                        .createGeometryCollection(shapes.toArray(Geometry[]::new))));
    }

    public static ShapeLocator fromJson(JsonObject json) {
        try {
            Geometry all = new WKBReader().read(json.packedBytes("wkb"));
            return new ShapeLocator(IntStream.range(0, all.getNumGeometries())
                    .mapToObj(all::getGeometryN)
                    .toList());
        } catch (ParseException e) {
            throw new InputException("its polygons are damaged", e);
        }
    }
}
