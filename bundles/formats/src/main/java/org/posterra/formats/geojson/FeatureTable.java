package org.posterra.formats.geojson;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.Tally;

/** Gathers GeoJSON features, whose properties may differ, into columns of one type each. */
final class FeatureTable {
    private final Source source;
    private final Map<String, List<@Nullable Object>> properties = new LinkedHashMap<>();
    private final List<@Nullable Object> ids = new ArrayList<>();
    private final List<@Nullable Object> geometries = new ArrayList<>();
    private final Tally closedRings = new Tally();

    FeatureTable(Source source) {
        this.source = source;
    }

    void add(@Nullable Object json, long line) {
        int row = geometries.size();
        Function<String, InputException> fault =
                text -> source.error(line, "feature " + source.stem() + "." + (row + 1) + " " + text + ".");
        if (!(json instanceof Map<?, ?> feature && JsonValues.hasType(feature, "Feature"))) {
            throw fault.apply("is not an object of type 'Feature'");
        }
        geometries.add(new GeometryParser(fault, () -> closedRings.add(line)).parseOptional(feature.get("geometry")));
        ids.add(feature.get("id"));
        Object members = feature.get("properties");
        if (members instanceof Map<?, ?> named) {
            named.forEach((name, value) -> addProperty((String) name, value, row));
        } else if (members != null && !members.equals(List.of())) {
            throw fault.apply("has 'properties' that are not an object");
        }
        source.checkTableSize(row + 1L, properties.size());
    }

    SimpleFeatureCollection layer(@Nullable CoordinateReferenceSystem crs) {
        closedRings.report(source, "polygon ring", "closed %s left open.");
        List<Column> attributes = new ArrayList<>();
        // Joins need a feature's own id, and the layer's ids count rows.
        if (!properties.containsKey("id") && ids.stream().anyMatch(Objects::nonNull)) {
            attributes.add(column("id", ids));
        }
        properties.forEach((name, values) -> attributes.add(column(name, values)));
        Set<Class<?>> kinds = classesOf(geometries);
        Class<?> kind = kinds.size() == 1 ? kinds.iterator().next() : Geometry.class;
        Column geometry = new Column("geometry", kind, geometries::get);
        return ColumnLayer.spatial(source.stem(), geometries.size(), attributes, geometry, crs);
    }

    private void addProperty(String name, @Nullable Object value, int row) {
        List<@Nullable Object> values = properties.computeIfAbsent(name, key -> new ArrayList<>());
        source.checkTableSize(row + 1L, properties.size());
        padTo(row, values);
        values.add(value);
    }

    private Column column(String name, List<@Nullable Object> values) {
        padTo(geometries.size(), values);
        Set<Class<?>> classes = classesOf(values);
        if (classes.equals(Set.of(Long.class)) || classes.equals(Set.of(Boolean.class))) {
            return new Column(name, classes.iterator().next(), values::get);
        }
        if (Set.of(Long.class, Double.class).containsAll(classes)) {
            values.replaceAll(value -> value instanceof Long whole ? (Object) whole.doubleValue() : value);
            return new Column(name, Double.class, values::get);
        }
        values.replaceAll(
                value -> value == null ? null : Normalizer.normalize(JsonValues.text(value), Normalizer.Form.NFC));
        return new Column(name, String.class, values::get);
    }

    private static void padTo(int size, List<@Nullable Object> values) {
        if (values.size() < size) {
            values.addAll(Collections.nCopies(size - values.size(), null));
        }
    }

    private static Set<Class<?>> classesOf(List<@Nullable Object> values) {
        return values.stream().filter(Objects::nonNull).map(Object::getClass).collect(Collectors.toSet());
    }
}
