package org.posterra.process.layer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.api.feature.type.GeometryDescriptor;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.geotools.feature.simple.SimpleFeatureImpl;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.filter.identity.FeatureIdImpl;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.predict.Predictions;
import org.posterra.predict.Statistic;
import org.posterra.process.crs.Conversion;
import org.posterra.process.crs.Crs;
import org.posterra.process.crs.Frame;
import org.posterra.space.Sites;

/** A feature collection read once, in order, with a valid geometry in every feature and its CRS settled. */
public final class Layer {
    private final SimpleFeatureType type;
    private final List<SimpleFeature> features;
    private final String role;
    private final Consumer<String> warn;
    private final Sites places;
    private final CoordinateReferenceSystem crs;

    private Layer(
            SimpleFeatureType type,
            List<SimpleFeature> features,
            String role,
            Optional<String> stated,
            Optional<CoordinateReferenceSystem> fallback,
            Consumer<String> warn) {
        this.type = type;
        this.features = features;
        this.role = role;
        this.warn = warn;
        places = new Sites(new double[features.size()], new double[features.size()]);
        Envelope box = new Envelope();
        for (int row = 0; row < features.size(); row++) {
            Geometry geometry = (Geometry) features.get(row).getDefaultGeometry();
            boolean usable = geometry != null
                    && !geometry.isEmpty()
                    && Arrays.stream(geometry.getCoordinates()).allMatch(Coordinate::isValid);
            Coordinate place =
                    usable ? placeOf(Objects.requireNonNull(geometry)) : new Coordinate(Double.NaN, Double.NaN);
            places.x()[row] = place.x;
            places.y()[row] = place.y;
            if (usable) {
                box.expandToInclude(Objects.requireNonNull(geometry).getEnvelopeInternal());
            }
        }
        refuseUnplaced(
                places,
                "The " + role + " layer has a null or empty coordinate",
                "give them a location or remove them.");
        crs = LayerCrs.settle(type, box, role, stated, fallback, warn);
        int[] withZ = IntStream.range(0, features.size())
                .filter(row -> !Double.isNaN(geometry(row).getCoordinate().getZ()))
                .toArray();
        if (withZ.length > 0) {
            warn.accept("The Z coordinate of " + Words.count(withZ.length, "feature") + " of the " + role
                    + " is ignored; distances use x and y.");
        }
    }

    /**
     * Reads a layer.
     *
     * @param role what messages call it
     * @param stated the value of {@code --crs}
     * @param fallback the CRS to assume if it has none and none is stated
     */
    public static Layer read(
            SimpleFeatureCollection collection,
            String role,
            Optional<String> stated,
            Optional<CoordinateReferenceSystem> fallback,
            Consumer<String> warn) {
        List<SimpleFeature> features = new ArrayList<>();
        try (SimpleFeatureIterator iterator = collection.features()) {
            while (iterator.hasNext()) {
                features.add(iterator.next());
            }
        }
        if (features.isEmpty()) {
            throw new InputException("The " + role + " layer has no features.");
        }
        if (collection.getSchema().getGeometryDescriptor() == null) {
            throw new InputException(
                    "The " + role + " layer has no coordinates. Name the columns that hold them with --x and --y.");
        }
        return new Layer(collection.getSchema(), features, role, stated, fallback, warn);
    }

    private static Coordinate placeOf(Geometry geometry) {
        return geometry instanceof Point
                ? geometry.getCoordinate()
                : geometry.getCentroid().getCoordinate();
    }

    private void refuseUnplaced(Sites sites, String fault, String remedy) {
        table(sites).refuse(row -> !Double.isFinite(sites.x()[row] + sites.y()[row]), row -> fault, remedy);
    }

    private Geometry geometry(int row) {
        return (Geometry) features.get(row).getDefaultGeometry();
    }

    public CoordinateReferenceSystem crs() {
        return crs;
    }

    /** A working frame that suits this layer. */
    public Frame frame() {
        return Frame.around(places, crs, warn);
    }

    /** The attributes, with each feature's point or centroid in the frame. */
    public Table table(Frame frame) {
        Sites sites = frame.from(crs, role, warn).apply(places);
        refuseUnplaced(
                sites,
                "The " + role + " layer cannot be projected from " + Crs.name(crs),
                "check its CRS and their coordinates.");
        return table(sites);
    }

    private Table table(Sites sites) {
        Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
        for (int a = 0; a < type.getAttributeCount(); a++) {
            int index = a;
            if (!(type.getDescriptor(a) instanceof GeometryDescriptor)) {
                columns.put(type.getDescriptor(a).getLocalName(), () -> column(index));
            }
        }
        return new Table(features.size(), row -> features.get(row).getID(), columns, Optional.of(sites));
    }

    private Column column(int index) {
        Class<?> binding = type.getDescriptor(index).getType().getBinding();
        if (!Number.class.isAssignableFrom(binding) && binding != Boolean.class) {
            return Column.ofText(row -> Objects.toString(features.get(row).getAttribute(index), ""));
        }
        return Column.of(features.stream()
                .mapToDouble(feature -> number(feature.getAttribute(index)))
                .toArray());
    }

    private static double number(@Nullable Object value) {
        return value instanceof Number number
                ? number.doubleValue()
                : value instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN;
    }

    /** Whether every feature is a polygon or multipolygon. */
    public boolean isPolygons() {
        return IntStream.range(0, features.size()).allMatch(row -> geometry(row) instanceof Polygonal);
    }

    /** Says so if some features are more than a point, for a model that sees only their centroids. */
    public void noteShapes() {
        int[] shapes = IntStream.range(0, features.size())
                .filter(row -> geometry(row).getNumPoints() > 1)
                .toArray();
        if (shapes.length > 0) {
            warn.accept("The centroid stands for the shape of " + Words.count(shapes.length, "feature") + " of the "
                    + role + ": " + table(places).features(shapes) + ".");
        }
    }

    /** Every feature's polygons in the frame. Invalid ones are repaired, and counted. */
    public List<Geometry> polygons(Frame frame) {
        Table table = table(places);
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
        Arrays.stream(Statistic.values())
                .forEach(statistic -> columns.put(statistic.label(), predictions.get(statistic)));
        return columns;
    }

    /** The same features and attributes, then more columns, in which NaN becomes null. */
    public SimpleFeatureCollection with(String name, Map<String, double[]> columns, Style style) {
        SimpleFeatureType wider = widerType(name, columns.keySet());
        wider.getUserData().putAll(style.hints());
        List<SimpleFeature> copies = new ArrayList<>(features.size());
        for (int row = 0; row < features.size(); row++) {
            Object[] values = Arrays.copyOf(features.get(row).getAttributes().toArray(), wider.getAttributeCount());
            int next = type.getAttributeCount();
            for (double[] column : columns.values()) {
                if (!Double.isNaN(column[row])) {
                    values[next] = column[row];
                }
                next++;
            }
            copies.add(new SimpleFeatureImpl(
                    values, wider, new FeatureIdImpl(features.get(row).getID()), false));
        }
        return new ListFeatureCollection(wider, copies);
    }

    /** An attribute that has a new column's name, in any letter case, gains the suffix _in. */
    private SimpleFeatureType widerType(String name, Set<String> added) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(added);
        type.getAttributeDescriptors().forEach(attribute -> taken.add(attribute.getLocalName()));
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName(name);
        for (AttributeDescriptor attribute : type.getAttributeDescriptors()) {
            String kept = attribute.getLocalName();
            if (added.stream().anyMatch(kept::equalsIgnoreCase)) {
                do {
                    kept += "_in";
                } while (!taken.add(kept));
                warn.accept("The attribute " + Words.quote(attribute.getLocalName()) + " is kept as "
                        + Words.quote(kept) + ", since a result has its name.");
            }
            if (attribute instanceof GeometryDescriptor) {
                builder.crs(crs);
            }
            builder.add(kept, attribute.getType().getBinding());
            if (attribute.equals(type.getGeometryDescriptor())) {
                builder.setDefaultGeometry(kept);
            }
        }
        added.forEach(column -> builder.add(column, Double.class));
        SimpleFeatureType wider = builder.buildFeatureType();
        wider.getUserData().putAll(type.getUserData());
        return wider;
    }
}
