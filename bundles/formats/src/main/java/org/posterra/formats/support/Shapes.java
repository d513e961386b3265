package org.posterra.formats.support;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.geotools.api.feature.type.GeometryDescriptor;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Words;

/**
 * A layer's geometries, gathered for a format that must declare their kind first.
 *
 * @param geometries null where a feature has none
 * @param kinds the JTS names of their types
 */
public record Shapes(List<@Nullable Geometry> geometries, Set<String> kinds, Envelope envelope) {
    public static Shapes of(SimpleFeatureCollection layer) throws IOException {
        Shapes shapes = new Shapes(new ArrayList<>(), new TreeSet<>(), new Envelope());
        Layers.forEach(layer, (feature, geometry) -> {
            shapes.geometries.add(geometry);
            if (geometry != null) {
                shapes.kinds.add(geometry.getGeometryType());
                shapes.envelope.expandToInclude(geometry.getEnvelopeInternal());
            }
        });
        GeometryDescriptor declared = layer.getSchema().getGeometryDescriptor();
        if (shapes.kinds.isEmpty() && declared != null) {
            shapes.kinds.add(declared.getType().getBinding().getSimpleName());
        }
        return shapes;
    }

    /** The one type that holds them all: their own, the Multi type where single and multiple are mixed, or Geometry. */
    public String commonKind() {
        List<String> singles =
                kinds.stream().map(kind -> kind.replace("Multi", "")).distinct().toList();
        return singles.size() != 1
                ? "Geometry"
                : kinds.size() == 1 ? kinds.iterator().next() : "Multi" + singles.get(0);
    }

    /** Says so if heights are about to be lost. */
    public void reportHeights(Consumer<String> warnings) {
        long count = geometries.stream()
                .filter(geometry -> geometry != null
                        && !Double.isNaN(geometry.getCoordinate().getZ()))
                .count();
        if (count > 0) {
            warnings.accept("wrote " + Words.count(count, "feature")
                    + " without their Z coordinate; --format geojson keeps it.");
        }
    }
}
