package org.posterra.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Words;
import org.posterra.layers.frame.Conversion;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Table;
import org.posterra.model.term.Global;
import org.posterra.predict.Predictions;
import org.posterra.space.Sites;

/** A feature collection read once, in order, with a valid geometry in every feature and its CRS settled. */
public final class Layer {
    private final Rows rows;
    private final SimpleFeatureType type;
    private final List<SimpleFeature> features;
    private final String role;
    private final Consumer<String> warn;
    private final Sites places;
    private final CoordinateReferenceSystem crs;
    private final boolean placed;

    private Layer(Rows rows, Sites places, CoordinateReferenceSystem crs, Consumer<String> warn) {
        this(rows, places, crs, warn, true);
    }

    private Layer(Rows rows, Sites places, CoordinateReferenceSystem crs, Consumer<String> warn, boolean placed) {
        this.placed = placed;
        this.rows = rows;
        this.type = rows.type();
        this.features = rows.features();
        this.role = rows.role();
        this.places = places;
        this.crs = crs;
        this.warn = warn;
    }

    /**
     * Checks the geometry of some rows and settles their CRS.
     *
     * @param stated the value of {@code --crs}
     * @param fallback the CRS to assume if they have none and none is stated
     */
    public static Layer of(
            Rows rows, Optional<String> stated, Optional<CoordinateReferenceSystem> fallback, Consumer<String> warn) {
        if (rows.type().getGeometryDescriptor() == null) {
            throw new InputException(
                    "The " + rows.role() + " layer has no coordinates. Name the columns that hold them with --x and --y"
                            + (rows.role().equals("data") ? ", or join it to --areas." : "."));
        }
        int size = rows.features().size();
        Sites places = new Sites(new double[size], new double[size]);
        Envelope box = new Envelope();
        int withZ = 0;
        for (int row = 0; row < size; row++) {
            Coordinate place = new Coordinate(Double.NaN, Double.NaN);
            if (rows.features().get(row).getDefaultGeometry() instanceof Geometry geometry
                    && !geometry.isEmpty()
                    && Arrays.stream(geometry.getCoordinates()).allMatch(Coordinate::isValid)) {
                place = geometry instanceof Point
                        ? geometry.getCoordinate()
                        : geometry.getCentroid().getCoordinate();
                box.expandToInclude(geometry.getEnvelopeInternal());
                withZ += Double.isNaN(geometry.getCoordinate().getZ()) ? 0 : 1;
            }
            places.x()[row] = place.x;
            places.y()[row] = place.y;
        }
        refuseUnplaced(
                rows,
                places,
                "The " + rows.role() + " layer has a null or empty coordinate",
                "give them a location or remove them.");
        if (withZ > 0) {
            warn.accept("The Z coordinate of " + Words.count(withZ, "feature") + " of the " + rows.role()
                    + " is ignored; distances use x and y.");
        }
        CoordinateReferenceSystem crs = LayerCrs.settle(rows.type(), box, rows.role(), stated, fallback, warn);
        LayerCrs.outsideAreaOfUse(places, crs, rows.role()).ifPresent(warn);
        return new Layer(rows, places, crs, warn);
    }

    /**
     * Rows whose places are unknown or of no account. They are laid out like the words on a page, so that a report can
     * draw them. The caller must see to it that no model reads those positions.
     */
    public static Layer unplaced(Rows rows, Consumer<String> warn) {
        int size = rows.features().size();
        int across = (int) Math.ceil(Math.sqrt(2.0 * size));
        Sites page = new Sites(
                IntStream.range(0, size).mapToDouble(row -> row % across).toArray(),
                IntStream.range(0, size)
                        .mapToDouble(row -> -Math.floorDiv(row, across))
                        .toArray());
        return new Layer(rows, page, rows.ownCrs().orElse(Crs.PLANE), warn, false);
    }

    /** As {@link #of}; {@code role} is what messages call the layer. */
    public static Layer read(
            SimpleFeatureCollection collection,
            String role,
            Optional<String> stated,
            Optional<CoordinateReferenceSystem> fallback,
            Consumer<String> warn) {
        return of(Rows.of(collection, role), stated, fallback, warn);
    }

    /** Rows that have no geometry, each with the shape of one of this layer's features. */
    public Layer lendShapes(Rows others, int[] feature) {
        Rows shaped = others.reshaped(
                IntStream.range(0, feature.length).toArray(),
                name -> true,
                row -> geometry(feature[row]),
                type.getGeometryDescriptor());
        return new Layer(shaped, places.select(feature), crs, warn);
    }

    /** Some of the features, with their shapes and one attribute. */
    public Layer only(int[] kept, String attribute) {
        return new Layer(
                rows.reshaped(kept, attribute::equals, this::geometry, type.getGeometryDescriptor()),
                places.select(kept),
                crs,
                warn);
    }

    private static void refuseUnplaced(Rows rows, Sites sites, String fault, String remedy) {
        rows.attributes().refuse(row -> !Double.isFinite(sites.x()[row] + sites.y()[row]), row -> fault, remedy);
    }

    private Geometry geometry(int row) {
        return (Geometry) features.get(row).getDefaultGeometry();
    }

    /** Each feature once for each value of an attribute, in that order. */
    public Layer repeatedFor(String attribute, List<String> values) {
        return new Layer(
                rows.repeatedFor(attribute, values),
                places.select(IntStream.range(0, places.size() * values.size())
                        .map(k -> k / values.size())
                        .toArray()),
                crs,
                warn);
    }

    /** A number for each feature, from zero, that it shares with those of the same shape. */
    public int[] shapeNumbers() {
        Map<Geometry, Integer> numbers = new HashMap<>();
        return IntStream.range(0, places.size())
                .map(row -> numbers.computeIfAbsent(geometry(row).norm(), shape -> numbers.size()))
                .toArray();
    }

    public CoordinateReferenceSystem crs() {
        return crs;
    }

    /** A working frame that suits this layer. Places that would stretch it are named first. */
    public Frame frame() {
        return frame(Global.Wish.NEVER);
    }

    /** The same, which may be the globe. */
    public Frame frame(Global.Wish wish) {
        if (!placed) {
            return Frame.NOWHERE;
        }
        if (!isPolygons()) {
            new StrayPlaces(places, crs, attributes()).check(warn);
        }
        boolean wide = wish == Global.Wish.IF_WIDE && Frame.isWide(places, crs);
        if (wide) {
            warn.accept(
                    "No projection keeps the distances between the data true, so the work was done on the sphere, and surfaces are in longitude and latitude.");
        }
        return wide || (wish == Global.Wish.ALWAYS && !Crs.isPlane(crs))
                ? Frame.globe(places, crs, warn)
                : Frame.around(places, crs, warn);
    }

    /** The attributes, with each feature's point or centroid in the frame. */
    public Table table(Frame frame) {
        Sites sites = placed ? frame.from(crs, role, warn).apply(places) : places;
        refuseUnplaced(
                rows,
                sites,
                "The " + role + " layer cannot be projected from " + Crs.name(crs),
                "check its CRS and their coordinates.");
        Table table = rows.table(Optional.of(sites));
        return frame.isGlobe() ? table.onGlobe() : table;
    }

    /** The attributes, with no places. */
    public Table attributes() {
        return rows.attributes();
    }

    /** Each feature's point or centroid in the frame. */
    public List<Geometry> points(Frame frame) {
        Sites sites = table(frame).sites();
        GeometryFactory factory = new GeometryFactory();
        return IntStream.range(0, sites.size())
                .<Geometry>mapToObj(row -> factory.createPoint(new Coordinate(sites.x()[row], sites.y()[row])))
                .toList();
    }

    /** Whether every feature is a polygon or multipolygon. */
    public boolean isPolygons() {
        return placed && IntStream.range(0, features.size()).allMatch(row -> geometry(row) instanceof Polygonal);
    }

    /** Whether two features cover the same ground. */
    public boolean sameShape(int first, int second) {
        Geometry one = geometry(first);
        Geometry other = geometry(second);
        // Copies of one polygon may start at different vertices, or have been rounded differently.
        double slack = 1e-4 * one.getEnvelopeInternal().maxExtent();
        return one.equalsExact(other)
                || (one.getCentroid().distance(other.getCentroid()) <= slack
                        && Math.abs(one.getArea() - other.getArea()) <= slack * one.getLength());
    }

    /** Says so if some features are more than a point, for a model that sees only their centroids. */
    public void noteShapes() {
        int[] shapes = IntStream.range(0, features.size())
                .filter(row -> placed && geometry(row).getNumPoints() > 1)
                .toArray();
        if (shapes.length > 0) {
            warn.accept("The centroid stands for the shape of " + Words.count(shapes.length, "feature") + " of the "
                    + role + ": " + attributes().features(shapes) + ".");
        }
    }

    /** Every feature's polygons in the frame. Invalid ones are repaired, and counted. */
    public List<Geometry> polygons(Frame frame) {
        Table table = attributes();
        table.refuse(
                row -> !(geometry(row) instanceof Polygonal),
                row -> "The " + role + " layer has a " + geometry(row).getGeometryType(),
                "it must be made of polygons.");
        Conversion conversion = frame.from(crs, role, warn);
        List<Geometry> polygons =
                new ArrayList<>(Parallel.map(features.size(), row -> conversion.apply(geometry(row))));
        int[] invalid = IntStream.range(0, polygons.size())
                .filter(row -> !polygons.get(row).isValid())
                .toArray();
        Arrays.stream(invalid).forEach(row -> polygons.set(row, GeometryFixer.fix(polygons.get(row))));
        table.refuse(
                row -> !(polygons.get(row).getArea() > 0),
                row -> "The " + role + " layer has a polygon with no area",
                "redraw or remove them.");
        if (invalid.length > 0) {
            warn.accept("Repaired " + Words.count(invalid.length, "invalid polygon") + " of the " + role + ": "
                    + table.features(invalid) + ". Check them with a GIS's validity tool.");
        }
        return polygons;
    }

    /** The columns that {@code fitted} and {@code predictions} gain. */
    public static Map<String, double[]> columnsOf(Predictions predictions) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        predictions.statistics().forEach(statistic -> columns.put(statistic.label(), predictions.get(statistic)));
        return columns;
    }

    /** The same features and attributes, then more columns, in which NaN becomes null. */
    public SimpleFeatureCollection with(String name, Map<String, double[]> columns, Style style) {
        return rows.with(name, columns, style, Optional.of(crs), warn);
    }

    /** Gives the warnings that {@link #with} would give for these columns, without copying the features. */
    public void warnOfRenaming(Set<String> columns) {
        rows.widerType("wider", columns, Optional.of(crs), warn);
    }
}
