package org.posterra.formats;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.csv.CsvLayerReader;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.Layers;

/** Splits a layer by an attribute, and tells whether a layer has changed. */
public final class LayerGroups {
    private static final int MOST_GROUPS = 100_000;

    private LayerGroups() {}

    /** By value, in the order in which they first occur. Features keep their ids. Those with no value are counted and left out. */
    public static Map<String, SimpleFeatureCollection> split(
            SimpleFeatureCollection layer, String attribute, Consumer<String> warn) {
        String name = resolve(layer.getSchema(), attribute);
        Map<String, List<SimpleFeature>> groups = new LinkedHashMap<>();
        forEach(
                layer,
                feature -> groups.computeIfAbsent(label(feature, name), key -> new ArrayList<>())
                        .add(feature));
        List<SimpleFeature> blank = groups.remove("");
        if (groups.isEmpty()) {
            throw new InputException(
                    "--by names " + Words.quote(name) + ", which has no value in any feature. Name another attribute.");
        }
        if (groups.size() > MOST_GROUPS
                || (groups.size() > 1 && groups.values().stream().allMatch(group -> group.size() == 1))) {
            throw new InputException(
                    "--by names " + Words.quote(name) + ", which has " + Words.count(groups.size(), "value")
                            + (groups.size() > MOST_GROUPS ? "; the limit is " + MOST_GROUPS : ", each in one feature")
                            + ". Name an attribute that many features share, such as a day or a species.");
        }
        if (blank != null) {
            warn.accept("No group has the " + Words.count(blank.size(), "feature") + " in which " + Words.quote(name)
                    + " is empty: " + Words.features(blank.get(0).getID(), blank.size()) + ".");
        }
        Map<String, SimpleFeatureCollection> layers = new LinkedHashMap<>();
        groups.forEach((value, features) -> layers.put(value, new ListFeatureCollection(layer.getSchema(), features)));
        return layers;
    }

    private static String resolve(SimpleFeatureType type, String attribute) {
        List<String> names = Layers.attributes(type).stream()
                .map(i -> type.getDescriptor(i).getLocalName())
                .toList();
        List<String> alike = names.contains(attribute)
                ? List.of(attribute)
                : names.stream().filter(attribute::equalsIgnoreCase).toList();
        if (alike.size() != 1) {
            throw new InputException("--by names " + Words.quote(attribute) + ", which the data do not have."
                    + Words.suggestion(attribute, names) + " Their attributes are: " + Words.list(names) + ".");
        }
        return alike.get(0);
    }

    /** A whole number has no decimals whatever its type, and the codes 1.1 and 1.10 of a table stay apart. */
    private static String label(SimpleFeature feature, String name) {
        Object value = feature.getAttribute(name);
        if (value instanceof Double || value instanceof Float) {
            double number = ((Number) value).doubleValue();
            if (Double.isNaN(number) || (number == Math.rint(number) && Math.abs(number) < 1e18)) {
                return Double.isNaN(number) ? "" : Long.toString((long) number);
            }
            return CsvLayerReader.asTyped(feature, name).orElseGet(value::toString);
        }
        return value == null ? "" : value.toString().strip();
    }

    /** Of the values, shapes and CRS. Ids are left out, since they shift when another group loses a row. */
    public static String digest(SimpleFeatureCollection layer) {
        MessageDigest digest = sha256();
        add(
                digest,
                layer.getSchema().getAttributeDescriptors().stream()
                        .map(one -> one.getLocalName() + ":"
                                + one.getType().getBinding().getName())
                        .toList());
        add(digest, layer.getSchema().getCoordinateReferenceSystem());
        WKBWriter shapes = new WKBWriter();
        forEach(
                layer,
                feature -> feature.getAttributes()
                        .forEach(value -> add(digest, value instanceof Geometry shape ? shapes.write(shape) : value)));
        return HexFormat.of().formatHex(digest.digest());
    }

    public static String digest(List<String> texts) {
        MessageDigest digest = sha256();
        texts.forEach(text -> add(digest, text));
        return HexFormat.of().formatHex(digest.digest());
    }

    private static void add(MessageDigest digest, @Nullable Object value) {
        byte[] bytes = value instanceof byte[] own ? own : String.valueOf(value).getBytes(StandardCharsets.UTF_8);
        digest.update(((value == null ? -1 : bytes.length) + ":").getBytes(StandardCharsets.UTF_8));
        digest.update(bytes);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void forEach(SimpleFeatureCollection layer, Consumer<SimpleFeature> action) {
        try (SimpleFeatureIterator features = layer.features()) {
            while (features.hasNext()) {
                action.accept(features.next());
            }
        }
    }

    /** A layer with no geometry, which has a column for every name in any row. */
    public static SimpleFeatureCollection table(String name, List<Map<String, Object>> rows) {
        return ColumnLayer.table(
                name,
                rows.size(),
                rows.stream()
                        .flatMap(row -> row.keySet().stream())
                        .distinct()
                        .map(key -> new Column(
                                key, Object.class, row -> rows.get(row).get(key)))
                        .toList());
    }
}
