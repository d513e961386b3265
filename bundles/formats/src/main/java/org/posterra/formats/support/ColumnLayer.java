package org.posterra.formats.support;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.simple.SimpleFeatureImpl;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.filter.identity.FeatureIdImpl;
import org.jspecify.annotations.Nullable;

/** Features made on demand from columns. Kept as objects, a million of them would take half a gigabyte. */
public final class ColumnLayer extends AbstractList<SimpleFeature> {
    private final SimpleFeatureType type;
    private final List<Column> columns;
    private final int rows;

    private ColumnLayer(String name, int rows, List<Column> columns, @Nullable CoordinateReferenceSystem crs) {
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName(name);
        builder.setCRS(crs);
        columns.forEach(column -> builder.add(column.name(), column.type()));
        this.type = builder.buildFeatureType();
        this.columns = List.copyOf(columns);
        this.rows = rows;
    }

    /** A layer with no geometry. */
    public static SimpleFeatureCollection table(String name, int rows, List<Column> attributes) {
        return new ColumnLayer(name, rows, attributes, null).collection();
    }

    /** A layer whose geometry comes last, under a name that no attribute has. */
    public static SimpleFeatureCollection spatial(
            String name, int rows, List<Column> attributes, Column geometry, @Nullable CoordinateReferenceSystem crs) {
        List<String> taken = attributes.stream().map(Column::name).toList();
        List<Column> columns = new ArrayList<>(attributes);
        columns.add(new Column(Layers.freeName(geometry.name(), taken), geometry.type(), geometry.values()));
        return new ColumnLayer(name, rows, columns, crs).collection();
    }

    /** The row, from 0, of the feature with this id. */
    public static int rowOf(String id) {
        return Integer.parseInt(id.substring(id.lastIndexOf('.') + 1)) - 1;
    }

    @Override
    public int size() {
        return rows;
    }

    @Override
    public SimpleFeature get(int row) {
        Objects.checkIndex(row, rows);
        @Nullable Object[] values = new Object[columns.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = columns.get(i).values().at(row);
        }
        return new SimpleFeatureImpl(values, type, new FeatureIdImpl(type.getTypeName() + "." + (row + 1)), false);
    }

    private SimpleFeatureCollection collection() {
        return new ListFeatureCollection(type, this);
    }
}
