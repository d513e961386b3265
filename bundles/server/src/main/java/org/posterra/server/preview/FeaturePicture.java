package org.posterra.server.preview;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;

/** A layer's shapes and attributes, for a browser: a large one is simplified, and then thinned evenly. */
final class FeaturePicture {
    private static final int MOST_VERTICES = 300_000;
    /** Each feature weighs on a browser as much as so many vertices do. */
    private static final int WEIGHT_OF_FEATURE = 5;

    private static final int MOST_VALUES = 1_500_000;
    private static final int LONGEST_TEXT = 200;
    private static final int SAMPLES = 200;
    private static final int DETAILS_ACROSS = 4000;

    private final SimpleFeatureType type;
    private final List<SimpleFeature> features;
    private final Plane plane;

    FeaturePicture(SimpleFeatureType type, List<SimpleFeature> features, @Nullable CoordinateReferenceSystem crs) {
        this.type = type;
        this.features = features;
        List<Geometry> shapes = shapes(features);
        plane = Plane.of(
                crs,
                everyOf(shapes, shapes.size() / SAMPLES + 1).stream()
                        .map(Geometry::getCoordinate)
                        .toList());
    }

    Plane plane() {
        return plane;
    }

    static List<String> attributes(SimpleFeatureType type) {
        return type.getAttributeDescriptors().stream()
                .filter(attribute -> !attribute.equals(type.getGeometryDescriptor()))
                .map(AttributeDescriptor::getLocalName)
                .toList();
    }

    static List<Geometry> shapes(List<SimpleFeature> features) {
        return features.stream()
                .map(FeaturePicture::shape)
                .filter(Objects::nonNull)
                .toList();
    }

    private static @Nullable Geometry shape(SimpleFeature feature) {
        return feature.getDefaultGeometry() instanceof Geometry shape && !shape.isEmpty() ? shape : null;
    }

    /** A number, a text, or NaN, which JSON writes as null. */
    static Object value(SimpleFeature feature, String attribute) {
        Object value = feature.getAttribute(attribute);
        if (value == null || value instanceof Number) {
            return value instanceof Number number ? number.doubleValue() : Double.NaN;
        }
        String text = value.toString();
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }

    JsonObject toJson() {
        List<String> attributes = attributes(type);
        double tolerance = tolerance();
        List<SimpleFeature> fewer = everyOf(
                features,
                Math.max(
                        stride(features.size() * (WEIGHT_OF_FEATURE + 1L), MOST_VERTICES),
                        stride((long) features.size() * attributes.size(), MOST_VALUES)));
        List<Row> rows = fewer.stream()
                .map(feature -> new Row(feature, drawn(shape(feature), tolerance)))
                .toList();
        rows = everyOf(rows, stride(rows.stream().mapToLong(Row::weight).sum(), 2 * MOST_VERTICES));
        List<String> shapes = new ArrayList<>();
        List<List<Object>> values = new ArrayList<>();
        for (Row row : rows) {
            shapes.add(row.shape == null ? "" : row.shape.toText());
            values.add(attributes.stream().map(name -> value(row.feature, name)).toList());
        }
        Map<Object, Object> hints = type.getUserData();
        String coloured = Objects.toString(hints.get(Ramp.ATTRIBUTE_KEY), "");
        return new JsonObject()
                .put("title", Objects.toString(hints.get(Ramp.TITLE_KEY), ""))
                .put(
                        "legend",
                        coloured.isEmpty() ? List.of() : Legend.of(ColourScale.hinted(hints::get, values(coloured))))
                .put("periodAttribute", Objects.toString(hints.get(Ramp.PERIOD_KEY), ""))
                .put("plane", plane.name())
                .put("colouredBy", coloured)
                .put("attributes", attributes)
                .put("shapes", shapes)
                .put("rows", values)
                .put("notDrawn", features.size() - rows.size());
    }

    private record Row(SimpleFeature feature, @Nullable Geometry shape) {
        long weight() {
            return WEIGHT_OF_FEATURE + (shape == null ? 0L : shape.getNumPoints());
        }
    }

    List<JsonObject> legend(String attribute, Ramp ramp) {
        return Legend.of(ColourScale.fit(ramp, List.of(values(attribute))));
    }

    private Values values(String attribute) {
        return new Values(
                features.size(),
                row -> value(features.get(row), attribute) instanceof Double number ? number : Double.NaN);
    }

    private double tolerance() {
        Envelope extent = new Envelope();
        long vertices = 0;
        for (Geometry shape : shapes(features)) {
            extent.expandToInclude(shape.getEnvelopeInternal());
            vertices += shape.getNumPoints();
        }
        return vertices > MOST_VERTICES ? extent.maxExtent() / DETAILS_ACROSS : 0;
    }

    /** Null if it has no place in the plane. */
    private @Nullable Geometry drawn(@Nullable Geometry shape, double tolerance) {
        if (shape == null) {
            return null;
        }
        GeometryEditor.CoordinateOperation projection = new GeometryEditor.CoordinateOperation() {
            @Override
            public Coordinate[] edit(Coordinate[] vertices, Geometry owner) {
                Coordinate[] places = Arrays.stream(vertices).map(plane.to()).toArray(Coordinate[]::new);
                return Arrays.stream(places).allMatch(Coordinate::isValid) ? places : new Coordinate[0];
            }
        };
        Geometry drawn = new GeometryEditor(new GeometryFactory())
                .edit(tolerance > 0 ? TopologyPreservingSimplifier.simplify(shape, tolerance) : shape, projection);
        return drawn.isEmpty() ? null : drawn;
    }

    private static int stride(long total, int most) {
        return (int) Math.max(1, (total + most - 1) / most);
    }

    private static <T> List<T> everyOf(List<T> items, int stride) {
        return IntStream.iterate(0, k -> k < items.size(), k -> k + stride)
                .mapToObj(items::get)
                .toList();
    }
}
