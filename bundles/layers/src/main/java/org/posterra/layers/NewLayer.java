package org.posterra.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.locationtech.jts.geom.Geometry;
import org.posterra.layers.frame.Conversion;
import org.posterra.layers.frame.Frame;

/** Builds a layer in the map CRS from shapes in the working frame. Declare the attributes, then add features. */
public final class NewLayer {
    private final SimpleFeatureTypeBuilder schema = new SimpleFeatureTypeBuilder();
    private final List<List<Object>> rows = new ArrayList<>();
    private final Conversion toMap;

    public NewLayer(String name, Class<? extends Geometry> shape, Frame frame) {
        toMap = frame.toMap();
        schema.setName(name);
        schema.add("geometry", shape, frame.mapCrs());
    }

    public NewLayer attribute(String name, Class<?> type) {
        schema.add(name, type);
        return this;
    }

    public void add(Geometry shape, Object... attributes) {
        rows.add(Stream.concat(Stream.of(toMap.apply(shape)), Arrays.stream(attributes))
                .toList());
    }

    public SimpleFeatureCollection features(Style style) {
        SimpleFeatureCollection features = features();
        features.getSchema().getUserData().putAll(style.hints());
        return features;
    }

    /** With no style, it is drawn as outlines. */
    public SimpleFeatureCollection features() {
        SimpleFeatureType type = schema.buildFeatureType();
        ListFeatureCollection features = new ListFeatureCollection(type);
        for (int row = 0; row < rows.size(); row++) {
            features.add(SimpleFeatureBuilder.build(type, rows.get(row), type.getTypeName() + "." + (row + 1)));
        }
        return features;
    }
}
