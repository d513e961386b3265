package org.posterra.formats.gml;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.ValueKind;
import org.posterra.formats.xml.XmlElement;

/** Gathers GML features into columns. There is no schema to go by, so each column's type follows from its values. */
final class GmlTable {
    private static final Pattern WHOLE = Pattern.compile("[+-]?(0|[1-9][0-9]{0,17})");
    // A leading zero marks a code, such as 007.
    private static final Pattern REAL =
            Pattern.compile("[+-]?((0|[1-9][0-9]*)(\\.[0-9]*)?|\\.[0-9]+)([eE][+-]?[0-9]+)?|NaN");

    private final Source source;
    private final GmlGeometries parser = new GmlGeometries();
    private final Map<String, Map<Integer, String>> properties = new LinkedHashMap<>();
    private final List<@Nullable Geometry> geometries = new ArrayList<>();
    private final Set<String> skipped = new TreeSet<>();
    private String featureType = "";
    private String geometryName = "";

    GmlTable(Source source) {
        this.source = source;
    }

    /** The CRS of a box is that of the geometries within it that name none. */
    static GmlGeometries.Context boundedBy(XmlElement bounds, GmlGeometries.Context outer) {
        return bounds.children().stream()
                .findFirst()
                .flatMap(box -> box.attribute("srsName"))
                .map(name -> new GmlGeometries.Context(name, outer.dimension()))
                .orElse(outer);
    }

    int size() {
        return geometries.size();
    }

    void add(XmlElement feature, GmlGeometries.Context outer) {
        if (size() > 0 && !featureType.equals(feature.name())) {
            throw new InputException("it is a " + Words.quote(feature.name()) + " among features of the type "
                    + Words.quote(featureType) + ". Give one feature type.");
        }
        featureType = feature.name();
        GmlGeometries.Context context = outer;
        Geometry geometry = null;
        for (XmlElement property : feature.children()) {
            Optional<XmlElement> shape = property.children().stream()
                    .filter(GmlGeometries::isGeometry)
                    .findFirst();
            if (property.name().equals("boundedBy") && GmlGeometries.isGml(property)) {
                context = boundedBy(property, context);
            } else if (shape.isPresent()
                    && geometry == null
                    && (geometryName.isEmpty() || geometryName.equals(property.name()))) {
                geometryName = property.name();
                geometry = parser.read(shape.get(), context);
            } else if (!property.children().isEmpty()) {
                skipped.add(property.name());
            } else {
                addValue(property.name(), property.text().strip());
            }
        }
        geometries.add(geometry);
    }

    private void addValue(String name, String text) {
        Map<Integer, String> values = properties.computeIfAbsent(name, key -> new HashMap<>());
        source.checkTableSize(size() + 1L, properties.size());
        String earlier = text.isEmpty() ? null : values.put(size(), text);
        if (earlier != null && !earlier.equals(text)) {
            throw new InputException(
                    "it has two values of " + Words.quote(name) + ". Export the layer as simple features.");
        }
    }

    SimpleFeatureCollection layer() {
        if (!skipped.isEmpty()) {
            source.warn("left out what is nested, or a further geometry: " + Words.list(skipped) + ".");
        }
        properties.remove(geometryName);
        List<Column> attributes = new ArrayList<>();
        properties.forEach((name, values) -> attributes.add(column(name, values)));
        if (geometryName.isEmpty()) {
            return ColumnLayer.table(source.stem(), size(), attributes);
        }
        List<Class<?>> kinds = geometries.stream()
                .filter(Objects::nonNull)
                .<Class<?>>map(Object::getClass)
                .distinct()
                .toList();
        Column geometry = new Column("geometry", kinds.size() == 1 ? kinds.get(0) : Geometry.class, geometries::get);
        return ColumnLayer.spatial(source.stem(), size(), attributes, geometry, parser.crs());
    }

    private Column column(String name, Map<Integer, String> texts) {
        Function<String, Object> parse = texts.values().stream().allMatch(WHOLE.asMatchPredicate())
                ? Long::valueOf
                : texts.values().stream().allMatch(REAL.asMatchPredicate())
                        ? Double::valueOf
                        : Set.of("true", "false").containsAll(texts.values())
                                ? Boolean::valueOf
                                : text -> Normalizer.normalize(text, Normalizer.Form.NFC);
        List<@Nullable Object> values = new ArrayList<>(Collections.nCopies(size(), null));
        texts.forEach((row, text) -> values.set(row, parse.apply(text)));
        return ValueKind.column(Normalizer.normalize(name, Normalizer.Form.NFC), values, ValueKind.REAL);
    }
}
