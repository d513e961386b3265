package org.posterra.formats.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.io.WKTWriter;
import org.posterra.formats.support.Layers;

/** The columns that a table needs, besides the attributes, to keep a layer's geometry. */
record GeometryColumns(List<String> usualNames, Function<Geometry, List<?>> cells) {
    private static final GeometryColumns NONE = new GeometryColumns(List.of(), geometry -> List.of());
    private static final GeometryColumns WKT =
            new GeometryColumns(List.of("WKT"), geometry -> List.of(new WKTWriter(3).write(geometry)));

    /** Judged by values, not names: attributes called x and y may be in another CRS, or no coordinates at all. */
    static GeometryColumns neededBy(SimpleFeatureCollection layer) throws IOException {
        SimpleFeatureType type = layer.getSchema();
        if (type.getGeometryDescriptor() == null) {
            return NONE;
        }
        List<Integer> holdX = new ArrayList<>(Layers.attributes(type));
        List<Integer> holdY = new ArrayList<>(holdX);
        AtomicBoolean onlyPoints = new AtomicBoolean(true);
        Layers.forEach(layer, (feature, geometry) -> {
            if (geometry instanceof Point point) {
                holdX.removeIf(i -> !holds(feature.getAttribute(i), point.getX()));
                holdY.removeIf(i -> !holds(feature.getAttribute(i), point.getY()));
            } else if (geometry != null) {
                onlyPoints.set(false);
            }
        });
        if (!onlyPoints.get()) {
            return WKT;
        }
        if (!holdX.isEmpty() && !holdY.isEmpty()) {
            return NONE;
        }
        boolean degrees = type.getCoordinateReferenceSystem() instanceof GeographicCRS;
        return new GeometryColumns(
                degrees ? List.of("lon", "lat") : List.of("x", "y"),
                point -> List.of(point.getCoordinate().x, point.getCoordinate().y));
    }

    List<String> names(List<String> taken) {
        return usualNames.stream().map(name -> Layers.freeName(name, taken)).toList();
    }

    List<?> values(@Nullable Geometry geometry) {
        return geometry == null ? Collections.nCopies(usualNames.size(), "") : cells.apply(geometry);
    }

    private static boolean holds(@Nullable Object attribute, double coordinate) {
        return attribute instanceof Number number && number.doubleValue() == coordinate;
    }
}
