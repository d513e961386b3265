package org.posterra.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;

/** Adds a model's predictions to a DataFrame, a batch of rows at a time. */
final class RowPredictions implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int BATCH = 50_000;
    private static final int TRIED = 1000;

    private final StructType schema;
    private final Places places;
    private final ProcessCall predict;
    private final Broadcast<String> model;

    RowPredictions(StructType schema, Places places, ProcessCall predict, Broadcast<String> model) {
        places.check(schema);
        this.schema = schema;
        this.places = places;
        this.predict = predict;
        this.model = model;
    }

    /** The first rows are tried on the driver, which tells the new columns and finds bad input at once. */
    Dataset<Row> addTo(Dataset<Row> targets, CollectionAccumulator<String> warnings) {
        List<Row> first = targets.takeAsList(TRIED);
        List<SimpleFeature> tried = run(first, warning -> {});
        // A process refuses targets of which it can predict none, and a batch may be such by chance.
        Row sound = tried.stream()
                .filter(feature -> feature.getAttribute("mean") instanceof Double mean && !mean.isNaN())
                .map(feature -> first.get(Places.position(feature)))
                .findFirst()
                .orElseThrow();
        JavaRDD<Row> rows = targets.toJavaRDD()
                .mapPartitions(source -> Stream.generate(() -> batch(source))
                        .takeWhile(batch -> !batch.isEmpty())
                        .map(batch -> predicted(batch, sound, warnings::add))
                        .flatMap(List::stream)
                        .iterator());
        return targets.sparkSession()
                .createDataFrame(rows, widened(Places.added(tried.get(0).getFeatureType())));
    }

    private static List<Row> batch(Iterator<Row> source) {
        List<Row> batch = new ArrayList<>();
        while (batch.size() < BATCH && source.hasNext()) {
            batch.add(source.next());
        }
        return batch;
    }

    private List<SimpleFeature> run(List<Row> rows, Consumer<String> warn) {
        Object made = predict.run(
                        Map.of("model", model.value(), "targets", places.layer(schema, rows)), output -> true, warn)
                .get("predictions");
        return List.of(((SimpleFeatureCollection) Objects.requireNonNull(made)).toArray(new SimpleFeature[0]));
    }

    private List<Row> predicted(List<Row> batch, Row sound, Consumer<String> warn) {
        List<SimpleFeature> features =
                run(Stream.concat(batch.stream(), Stream.of(sound)).toList(), warn);
        List<AttributeDescriptor> added = Places.added(features.get(0).getFeatureType());
        return features.stream()
                .filter(feature -> Places.position(feature) < batch.size())
                .map(feature -> {
                    Row own = batch.get(Places.position(feature));
                    @Nullable Object[] values = new Object[schema.size() + added.size()];
                    Arrays.setAll(
                            values,
                            k -> k < schema.size()
                                    ? own.get(k)
                                    : feature.getAttribute(
                                            added.get(k - schema.size()).getName()));
                    return RowFactory.create(values);
                })
                .toList();
    }

    /** A column with the name of a result gains _in, as an attribute of a layer does. */
    private StructType widened(List<AttributeDescriptor> added) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        added.forEach(result -> taken.add(result.getLocalName()));
        Set<String> results = Set.copyOf(taken);
        taken.addAll(List.of(schema.fieldNames()));
        StructType wider = new StructType();
        for (StructField field : schema.fields()) {
            String name = field.name();
            while (results.stream().anyMatch(field.name()::equalsIgnoreCase) && !taken.add(name)) {
                name += "_in";
            }
            wider = wider.add(name, field.dataType(), field.nullable(), field.metadata());
        }
        for (AttributeDescriptor result : added) {
            Class<?> type = result.getType().getBinding();
            wider = wider.add(
                    result.getLocalName(),
                    type == Double.class
                            ? DataTypes.DoubleType
                            : type == Integer.class ? DataTypes.IntegerType : DataTypes.StringType);
        }
        return wider;
    }
}
