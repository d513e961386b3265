package org.posterra.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.api.feature.type.GeometryDescriptor;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.geotools.feature.AttributeTypeBuilder;
import org.geotools.feature.simple.SimpleFeatureImpl;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.filter.identity.FeatureIdImpl;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.style.Ramp;
import org.posterra.crs.Unusable;
import org.posterra.layers.frame.Crs;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.space.Sites;

/** A feature collection read once, in order. It need not have geometry. */
public record Rows(SimpleFeatureType type, List<SimpleFeature> features, String role) {
    /** Set in a feature type's user data by the reader of tables. */
    private static final String AS_TYPED = "posterra.asTyped";

    /** {@code role} is what messages call the layer. */
    public static Rows of(SimpleFeatureCollection collection, String role) {
        List<SimpleFeature> features = new ArrayList<>();
        try (SimpleFeatureIterator iterator = collection.features()) {
            while (iterator.hasNext()) {
                features.add(iterator.next());
            }
        }
        if (features.isEmpty()) {
            throw new InputException("The " + role + " layer has no features.");
        }
        return new Rows(collection.getSchema(), features, role);
    }

    /** False too if the geometry is null throughout, as when a plain table is saved as GeoJSON. */
    public boolean hasGeometry() {
        return features.stream().anyMatch(feature -> feature.getDefaultGeometry() != null);
    }

    /** The CRS that the layer states for its geometry. */
    public Optional<CoordinateReferenceSystem> ownCrs() {
        return Optional.ofNullable(type.getCoordinateReferenceSystem())
                .filter(crs -> hasGeometry() && Unusable.reason(crs).isEmpty())
                .map(Crs::horizontal);
    }

    /** The attributes, with no places. */
    public Table attributes() {
        return table(Optional.empty());
    }

    Table table(Optional<Sites> sites) {
        Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
        for (int a = 0; a < type.getAttributeCount(); a++) {
            int index = a;
            if (!(type.getDescriptor(a) instanceof GeometryDescriptor)) {
                columns.put(type.getDescriptor(a).getLocalName(), () -> column(index));
            }
        }
        return new Table(features.size(), row -> features.get(row).getID(), columns, sites);
    }

    private Column column(int index) {
        Class<?> binding = type.getDescriptor(index).getType().getBinding();
        if (!Number.class.isAssignableFrom(binding) && binding != Boolean.class) {
            return Column.ofText(row -> text(features.get(row).getAttribute(index)));
        }
        double[] numbers = features.stream()
                .mapToDouble(feature -> number(feature.getAttribute(index)))
                .toArray();
        return spellings(type.getDescriptor(index).getLocalName())
                .map(typed -> Column.ofTyped(
                        numbers, row -> typed.apply(features.get(row).getID())))
                .orElseGet(() -> Column.of(numbers));
    }

    /** How a table spelled an attribute of decimals, by the feature's id. */
    @SuppressWarnings("unchecked")
    private Optional<UnaryOperator<String>> spellings(String attribute) {
        return type.getUserData().get(AS_TYPED) instanceof Map<?, ?> byAttribute
                ? Optional.ofNullable((UnaryOperator<String>) byAttribute.get(attribute))
                : Optional.empty();
    }

    /** These rows with a key as text, if as a number it would be written back as another code: 1.1 for 1.10. */
    public Rows keepingCode(String name) {
        Optional<String> key =
                attributes().resolve(name).filter(known -> spellings(known).isPresent());
        if (key.isEmpty()) {
            return this;
        }
        Column codes = attributes().column(key.get());
        if (IntStream.range(0, features.size())
                .allMatch(row ->
                        codes.isMissing(row) || Column.label(codes.number(row)).equals(codes.asTyped(row)))) {
            return this;
        }
        int index = type.indexOf(key.get());
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.init(type);
        builder.set(index, new AttributeTypeBuilder().binding(String.class).buildDescriptor(key.get()));
        SimpleFeatureType retyped = builder.buildFeatureType();
        retyped.getUserData().putAll(type.getUserData());
        List<SimpleFeature> copies = new ArrayList<>();
        for (int row = 0; row < features.size(); row++) {
            @Nullable Object[] values = features.get(row).getAttributes().toArray();
            values[index] = codes.asTyped(row);
            copies.add(feature(retyped, values, features.get(row).getID()));
        }
        return new Rows(retyped, copies, role);
    }

    /** A map server's stores give dates as objects, some of which spell themselves in English. */
    private static String text(@Nullable Object value) {
        return value != null && value.getClass() == Date.class
                ? ((Date) value).toInstant().toString()
                : Objects.toString(value, "");
    }

    private static double number(@Nullable Object value) {
        return value instanceof Number number
                ? number.doubleValue()
                : value instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN;
    }

    /** Some of the features and attributes, with new geometry. */
    Rows reshaped(int[] kept, Predicate<String> attribute, IntFunction<Geometry> shape, GeometryDescriptor like) {
        List<AttributeDescriptor> attributes = type.getAttributeDescriptors().stream()
                .filter(descriptor ->
                        !(descriptor instanceof GeometryDescriptor) && attribute.test(descriptor.getLocalName()))
                .toList();
        String geometry = like.getLocalName();
        while (attributes.stream().map(AttributeDescriptor::getLocalName).anyMatch(geometry::equalsIgnoreCase)) {
            geometry += "_";
        }
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName(type.getTypeName());
        builder.addAll(attributes);
        builder.crs(like.getCoordinateReferenceSystem())
                .add(geometry, like.getType().getBinding());
        SimpleFeatureType reshaped = builder.buildFeatureType();
        Optional.ofNullable(type.getUserData().get(AS_TYPED))
                .ifPresent(typed -> reshaped.getUserData().put(AS_TYPED, typed));
        List<SimpleFeature> copies = new ArrayList<>();
        for (int row : kept) {
            SimpleFeature feature = features.get(row);
            Stream<Object> values =
                    attributes.stream().map(descriptor -> feature.getAttribute(descriptor.getLocalName()));
            copies.add(feature(
                    reshaped, Stream.concat(values, Stream.of(shape.apply(row))).toArray(), feature.getID()));
        }
        return new Rows(reshaped, copies, role);
    }

    /** Each feature so many times in a row, its id gaining the number of the copy. */
    public Rows repeated(int times) {
        return new Rows(
                type,
                features.stream()
                        .flatMap(one -> IntStream.rangeClosed(1, times)
                                .mapToObj(copy ->
                                        feature(type, one.getAttributes().toArray(), one.getID() + "." + copy)))
                        .toList(),
                role);
    }

    /** Each feature once for each value of an attribute, which takes the place of any of that name. Whole numbers stay numbers. */
    Rows repeatedFor(String attribute, List<String> values) {
        boolean whole = values.stream().allMatch(value -> value.matches("-?\\d{1,9}"));
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.init(type);
        int known = attributes().resolve(attribute).map(type::indexOf).orElse(-1);
        AttributeDescriptor descriptor = new AttributeTypeBuilder()
                .binding(whole ? Integer.class : String.class)
                .buildDescriptor(attribute);
        if (known < 0) {
            builder.add(descriptor);
        } else {
            builder.set(known, descriptor);
        }
        SimpleFeatureType wider = builder.buildFeatureType();
        wider.getUserData().putAll(type.getUserData());
        wider.getUserData().remove(AS_TYPED);
        wider.getUserData().put(Ramp.PERIOD_KEY, attribute);
        List<SimpleFeature> copies = new ArrayList<>();
        for (SimpleFeature one : features) {
            for (String value : values) {
                Object[] own = Arrays.copyOf(one.getAttributes().toArray(), wider.getAttributeCount());
                own[wider.indexOf(attribute)] = whole ? Integer.valueOf(value) : value;
                copies.add(feature(wider, own, one.getID() + "." + value));
            }
        }
        return new Rows(wider, copies, role);
    }

    /** The same features and attributes, then more columns, in which NaN becomes null. Any geometry is in {@code crs}. */
    public SimpleFeatureCollection with(
            String name,
            Map<String, double[]> columns,
            Style style,
            Optional<CoordinateReferenceSystem> crs,
            Consumer<String> warn) {
        SimpleFeatureType wider = widerType(name, columns.keySet(), crs, warn);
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
            copies.add(feature(wider, values, features.get(row).getID()));
        }
        return new ListFeatureCollection(wider, copies);
    }

    /** An attribute that has a new column's name, in any letter case, gains the suffix _in. */
    SimpleFeatureType widerType(
            String name, Set<String> added, Optional<CoordinateReferenceSystem> crs, Consumer<String> warn) {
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
                builder.crs(crs.orElse(Crs.PLANE));
            }
            builder.add(kept, attribute.getType().getBinding());
            if (attribute.equals(type.getGeometryDescriptor())) {
                builder.setDefaultGeometry(kept);
            }
        }
        added.forEach(column -> builder.add(column, Double.class));
        SimpleFeatureType wider = builder.buildFeatureType();
        wider.getUserData().putAll(type.getUserData());
        wider.getUserData().remove(AS_TYPED);
        return wider;
    }

    private static SimpleFeature feature(SimpleFeatureType type, @Nullable Object[] values, String id) {
        return new SimpleFeatureImpl(values, type, new FeatureIdImpl(id), false);
    }
}
