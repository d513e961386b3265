package org.posterra.process.areas;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.layers.Layer;
import org.posterra.layers.Rows;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Table;
import org.posterra.model.term.Global;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;
import org.posterra.space.ShapeLocator;

/**
 * The data of a call in their working frame, with the areas that they belong to. Those are the {@code --areas}, joined
 * by a key or by location; or else the data's own features, where rows with one key are one area.
 */
public final class Study {
    public static final Port<SimpleFeatureCollection> AREAS = Port.optional(
            "areas",
            SimpleFeatureCollection.class,
            "Polygons to which the rows belong. Their attributes can be covariates too.");
    public static final Port<String> KEY = Port.optional(
                    "key", String.class, "The attribute that says which area a row belongs to.")
            .attributeOf(Ports.DATA)
            .defaultText("the one in a term such as bym2(district)");
    private static final Port<String> AREA_KEY = Port.optional(
                    "areaKey", String.class, "The same attribute's name in the areas.")
            .attributeOf(AREAS)
            .defaultText("as in the data");

    /** All that says what the areas and their neighbours are. */
    public static final List<Port<?>> INPUTS = Stream.<Port<?>>concat(
                    Stream.of(AREAS, KEY, AREA_KEY), Neighbourhood.INPUTS.stream())
            .toList();

    private final Call call;
    private final Optional<String> key;
    private final Optional<String> areaKey;
    private final Layer layer;
    private final Frame frame;
    private final Layer areaLayer;
    private final int[] area;
    private final Table table;
    private @Nullable List<Geometry> shapes;

    public Study(Call call, SimpleFeatureCollection data, Optional<String> crs, Optional<String> key) {
        this(call, data, crs, key, true, false, areal -> Global.Wish.NEVER);
    }

    /**
     * Reads and joins the layers.
     *
     * @param key the formula's, or else that of the call
     * @param needsPlaces if false, a table with no coordinates is accepted
     * @param repeats whether, with no key, rows of one shape are one area
     * @param globe whether to work on the globe, given whether the data are about areas
     */
    public Study(
            Call call,
            SimpleFeatureCollection data,
            Optional<String> crs,
            Optional<String> key,
            boolean needsPlaces,
            boolean repeats,
            Function<Boolean, Global.Wish> globe) {
        this.call = call;
        this.key = key;
        this.areaKey = call.find(AREA_KEY).or(() -> key);
        if (call.has(AREA_KEY) && (key.isEmpty() || !call.has(AREAS))) {
            throw new InputException("--area-key needs --areas, and a --key in the data to match it with.");
        }
        Rows rows = rows(data, "data", key);
        if (!call.has(AREAS)) {
            layer = needsPlaces || rows.hasGeometry()
                    ? Layer.of(rows, crs, Optional.empty(), call::warn)
                    : Layer.unplaced(rows, call::warn);
            frame = layer.frame(globe.apply(call.has(AREAS) || layer.isPolygons()));
            Table own = layer.table(frame);
            boolean byShape = repeats && layer.isPolygons();
            area = key.map(name -> Join.byOwnKey(layer, name))
                    .orElseGet(() -> byShape
                            ? layer.shapeNumbers()
                            : IntStream.range(0, own.rows()).toArray());
            areaLayer = key.map(name ->
                            layer.only(firstRows(area), own.resolve(name).orElseThrow()))
                    .orElseGet(() -> byShape ? layer.only(firstRows(area), "") : layer);
            table = own.inAreas(row -> area[row]);
            return;
        }
        Optional<CoordinateReferenceSystem> assumed = crs.map(Crs::parse).or(rows::ownCrs);
        areaLayer = Layer.of(
                rows(call.get(AREAS), "areas", areaKey),
                rows.hasGeometry() ? Optional.empty() : crs,
                assumed,
                call::warn);
        if (key.isEmpty() && !rows.hasGeometry()) {
            throw new InputException(
                    "The data have no coordinates, so they must be joined to the --areas by an attribute. Name it with"
                            + " --key, or in the term, as in bym2(district).");
        }
        Optional<int[]> keyed = key.map(
                name -> Join.byKey(rows.attributes(), name, areaLayer.attributes(), areaKey.orElseThrow(), call::warn));
        layer = rows.hasGeometry()
                ? Layer.of(rows, crs, Optional.of(areaLayer.crs()), call::warn)
                : areaLayer.lendShapes(rows, keyed.orElseThrow());
        frame = layer.frame(globe.apply(call.has(AREAS) || layer.isPolygons()));
        Table own = layer.table(frame);
        area = keyed.orElseGet(() -> Join.byLocation(own, new ShapeLocator(shapes())));
        table = own.beside(areaLayer.attributes().select(area)).inAreas(row -> area[row]);
    }

    private static Rows rows(SimpleFeatureCollection layer, String role, Optional<String> key) {
        Rows rows = Rows.of(layer, role);
        return key.map(rows::keepingCode).orElse(rows);
    }

    private static int[] firstRows(int[] area) {
        int[] first = new int[Arrays.stream(area).max().orElse(0) + 1];
        for (int row = area.length - 1; row >= 0; row--) {
            first[area[row]] = row;
        }
        return first;
    }

    public Layer layer() {
        return layer;
    }

    /** One feature for each area. */
    public Layer areaLayer() {
        return areaLayer;
    }

    public Frame frame() {
        return frame;
    }

    /** The data's attributes, then those of their areas; each row is assigned to its area. */
    public Table table() {
        return table;
    }

    /** Whether the data are about areas and not points. */
    public boolean isAreal() {
        return call.has(AREAS) || layer.isPolygons();
    }

    /** Each area's polygons or point, in the working frame. */
    public List<Geometry> shapes() {
        if (shapes == null) {
            shapes = isAreal() ? areaLayer.polygons(frame) : areaLayer.points(frame);
        }
        return shapes;
    }

    /** Builds the neighbour graph. */
    public Areas areas() {
        Table own = areaLayer.table(frame);
        List<String> names = areaKey.map(name -> Join.names(own, name))
                .orElseGet(
                        () -> IntStream.range(0, own.rows()).mapToObj(own::id).toList());
        return new Areas(key, names, new ShapeLocator(shapes()), Neighbourhood.graph(call, own, shapes(), areaKey));
    }
}
