package org.posterra.spark;

import java.io.Serializable;
import java.sql.Timestamp;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** The columns that say where a DataFrame's rows are. */
public final class Places implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final String GEOMETRY = "posterra_geometry";
    private static final String ROW = "posterra_row";

    private final String[] columns;

    private Places(String... columns) {
        this.columns = columns;
    }

    /** Easting or longitude first. */
    public static Places xy(String x, String y) {
        return new Places(x, y);
    }

    /** A binary column of WKB, as GeoParquet has and Sedona's ST_AsBinary makes. */
    public static Places wkb(String geometry) {
        return new Places(geometry);
    }

    void check(StructType schema) {
        for (String name : columns) {
            DataType type = schema.apply(indexOf(schema, name)).dataType();
            if (!(columns.length == 1 ? type.equals(DataTypes.BinaryType) : type instanceof NumericType)) {
                throw new InputException("The column " + Words.quote(name) + " is of type " + type.simpleString()
                        + ". Places are two columns of numbers, or one of WKB.");
            }
        }
    }

    static int indexOf(StructType schema, String name) {
        List<String> names = List.of(schema.fieldNames());
        if (!names.contains(name)) {
            throw new InputException("There is no column " + Words.quote(name) + "." + Words.suggestion(name, names)
                    + " The columns are: " + Words.list(names) + ".");
        }
        return names.indexOf(name);
    }

    /** It has the schema's columns in their order, then the shape, then each row's position. Features are named row.1, row.2 and so on. */
    SimpleFeatureCollection layer(StructType schema, List<Row> rows) {
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName("row");
        builder.setCRS(null);
        StructField[] fields = schema.fields();
        Arrays.stream(fields).forEach(field -> builder.add(field.name(), binding(field.dataType())));
        builder.add(GEOMETRY, Geometry.class);
        builder.add(ROW, Long.class);
        SimpleFeatureType type = builder.buildFeatureType();
        ListFeatureCollection features = new ListFeatureCollection(type);
        int[] where = Arrays.stream(columns).mapToInt(schema::fieldIndex).toArray();
        for (Row row : rows) {
            String id = "row." + (features.size() + 1);
            @Nullable Object[] values = new Object[fields.length + 2];
            Arrays.setAll(
                    values,
                    k -> k >= fields.length || row.isNullAt(k) ? null : attribute(row.get(k), fields[k].dataType()));
            values[fields.length] = Arrays.stream(where).anyMatch(row::isNullAt) ? null : shape(row, where, id);
            values[fields.length + 1] = (long) features.size();
            features.add(SimpleFeatureBuilder.build(type, values, id));
        }
        return features;
    }

    /** Of a feature of such a layer, or of one that a process made from it. */
    static int position(SimpleFeature feature) {
        return ((Number) feature.getAttribute(ROW)).intValue();
    }

    /** The attributes that a process added to such a layer. */
    static List<AttributeDescriptor> added(SimpleFeatureType type) {
        return List.copyOf(type.getAttributeDescriptors().subList(type.indexOf(ROW) + 1, type.getAttributeCount()));
    }

    private static Class<?> binding(DataType type) {
        return type instanceof IntegralType
                ? Long.class
                : type instanceof NumericType
                        ? Double.class
                        : type.equals(DataTypes.BooleanType) ? Boolean.class : String.class;
    }

    /** Dates and times become ISO text. Bytes, arrays and structures have no use in a model. */
    private static @Nullable Object attribute(Object value, DataType type) {
        if (value instanceof Number number) {
            return type instanceof IntegralType ? (Object) number.longValue() : (Object) number.doubleValue();
        }
        if (value instanceof Timestamp time) {
            return time.toLocalDateTime().toString();
        }
        return value instanceof Boolean
                ? value
                : value instanceof String || value instanceof Date || value instanceof Temporal
                        ? value.toString()
                        : null;
    }

    private static Geometry shape(Row row, int[] where, String id) {
        if (where.length == 2) {
            return new GeometryFactory()
                    .createPoint(new Coordinate(
                            ((Number) row.get(where[0])).doubleValue(), ((Number) row.get(where[1])).doubleValue()));
        }
        try {
            return new WKBReader().read((byte[]) row.get(where[0]));
        } catch (ParseException e) {
            throw new InputException(
                    "The shape of feature " + id + " is not WKB. Convert the column, as ST_AsBinary does.", e);
        }
    }
}
