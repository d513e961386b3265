package org.posterra.formats.support;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.posterra.crs.Axes;

/** What every writer asks of a layer. */
public final class Layers {
    private static final AffineTransformation SWAP_AXES = new AffineTransformation(0, 1, 0, 1, 0, 0);

    /** Takes one feature, with its geometry turned easting first; null if it has none or an empty one. */
    @FunctionalInterface
    public interface Visitor {
        void visit(SimpleFeature feature, @Nullable Geometry geometry) throws IOException;
    }

    private Layers() {}

    public static void forEach(SimpleFeatureCollection layer, Visitor visitor) throws IOException {
        boolean swap = Axes.northingFirst(layer.getSchema().getCoordinateReferenceSystem());
        try (SimpleFeatureIterator features = layer.features()) {
            while (features.hasNext()) {
                SimpleFeature feature = features.next();
                if (feature.getDefaultGeometry() instanceof Geometry geometry && !geometry.isEmpty()) {
                    visitor.visit(feature, swap ? swapAxes(geometry) : geometry);
                } else {
                    visitor.visit(feature, null);
                }
            }
        }
    }

    /** The positions of all attributes but the default geometry. */
    public static List<Integer> attributes(SimpleFeatureType type) {
        return IntStream.range(0, type.getAttributeCount())
                .filter(i -> !type.getDescriptor(i).equals(type.getGeometryDescriptor()))
                .boxed()
                .toList();
    }

    /** {@code wanted}, or {@code wanted_1} and so on, so that it differs from all of {@code taken} in any case. */
    public static String freeName(String wanted, Collection<String> taken) {
        String name = wanted;
        for (int suffix = 1; taken.stream().anyMatch(name::equalsIgnoreCase); suffix++) {
            name = wanted + "_" + suffix;
        }
        return name;
    }

    public static Geometry swapAxes(Geometry geometry) {
        return SWAP_AXES.transform(geometry);
    }
}
