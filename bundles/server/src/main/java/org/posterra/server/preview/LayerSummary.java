package org.posterra.server.preview;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.Ramp;
import org.posterra.crs.Unusable;
import org.posterra.formats.common.CrsNames;

/** What the page shows of a dropped layer: its picture, its columns, and where it lies. */
public final class LayerSummary {
    private static final Envelope DEGREES = new Envelope(-180, 360, -90, 90);

    private LayerSummary() {}

    /** {@code statedCrs} is a process's input {@code crs}, or "". */
    public static JsonObject of(SimpleFeatureCollection layer, String statedCrs) {
        SimpleFeatureType type = layer.getSchema();
        List<SimpleFeature> features = DataUtilities.list(layer);
        List<Geometry> shapes = FeaturePicture.shapes(features);
        boolean inDegrees = shapes.stream().allMatch(shape -> DEGREES.covers(shape.getEnvelopeInternal()));
        CoordinateReferenceSystem own = usable(type.getCoordinateReferenceSystem(), inDegrees);
        CoordinateReferenceSystem crs = statedCrs.equalsIgnoreCase("none")
                ? null
                : own != null || statedCrs.isEmpty() ? own : usable(CrsNames.decode(statedCrs), inDegrees);
        FeaturePicture picture = new FeaturePicture(type, features, crs);
        List<String> attributes = FeaturePicture.attributes(type);
        Map<Object, Object> hints = type.getUserData();
        JsonObject json = new JsonObject()
                .put("features", features.size())
                .put("needsCrs", !shapes.isEmpty() && own == null)
                .put("crs", own == null ? "" : own.getName().getCode())
                .put("geometry", geometry(shapes))
                .put("lonLatColumns", Objects.equals(hints.get("posterra.lonLatColumns"), true))
                .put(
                        "coordinateColumns",
                        hints.get("posterra.coordinateColumns") instanceof List<?> names ? names : List.of())
                .put("attributes", attributes)
                .put(
                        "columns",
                        attributes.stream()
                                .map(name -> ColumnSummary.of(
                                                name,
                                                features.stream()
                                                        .map(feature -> FeaturePicture.value(feature, name))
                                                        .toList())
                                        .put("legend", picture.legend(name, Ramp.LEVEL)))
                                .toList())
                .put("picture", picture.toJson());
        picture.plane().middle().ifPresent(middle -> json.put("middle", List.of(middle.x, middle.y)));
        return json;
    }

    /** GeoJSON claims longitude and latitude by default, whatever its numbers are. */
    private static @Nullable CoordinateReferenceSystem usable(
            @Nullable CoordinateReferenceSystem crs, boolean inDegrees) {
        return crs instanceof EngineeringCRS
                        || (crs instanceof GeographicCRS && !inDegrees)
                        || Unusable.reason(crs).isPresent()
                ? null
                : crs;
    }

    private static String geometry(List<Geometry> shapes) {
        if (shapes.isEmpty()) {
            return "none";
        }
        return shapes.stream().allMatch(shape -> shape.getDimension() == 2) ? "polygons" : "points";
    }
}
