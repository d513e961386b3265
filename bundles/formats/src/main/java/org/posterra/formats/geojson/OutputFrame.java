package org.posterra.formats.geojson;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.JTS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.Axes;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.Transforms;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.Shapes;

/**
 * The coordinates in which a layer is written. GeoJSON and GML can name a CRS only by a code, so a layer whose CRS has none goes
 * to WGS 84.
 *
 * @param placed false for a plain plane, which gets a null {@code crs} member so that it is not read back as degrees
 * @param epsgCode null for WGS 84, which needs no member
 */
public record OutputFrame(
        boolean placed, @Nullable String epsgCode, @Nullable MathTransform toWgs84, boolean northingFirst) {
    private static final OutputFrame PLANE = new OutputFrame(false, null, null, false);
    private static final OutputFrame WGS84 = new OutputFrame(true, null, null, false);

    public static OutputFrame of(SimpleFeatureCollection layer, Consumer<String> warnings) throws IOException {
        CoordinateReferenceSystem crs = layer.getSchema().getCoordinateReferenceSystem();
        if (crs == null || crs instanceof EngineeringCRS) {
            return PLANE;
        }
        OptionalInt code = EpsgCodes.of(crs);
        if (code.isPresent()) {
            return code.getAsInt() == EpsgCodes.WGS84
                    ? WGS84
                    : new OutputFrame(true, Integer.toString(code.getAsInt()), null, false);
        }
        return new OutputFrame(true, null, transformToWgs84(crs, layer, warnings), Axes.northingFirst(crs));
    }

    void writeCrsMember(JsonGenerator out) throws IOException {
        if (!placed) {
            out.writeNullField("crs");
        } else if (epsgCode != null) {
            out.writeObjectFieldStart("crs");
            out.writeStringField("type", "name");
            out.writeObjectFieldStart("properties");
            out.writeStringField("name", "urn:ogc:def:crs:EPSG::" + epsgCode);
            out.writeEndObject();
            out.writeEndObject();
        }
    }

    /** Moves a geometry, given easting first, into this frame. */
    public Geometry place(Geometry geometry, String featureId) {
        if (toWgs84 == null) {
            return geometry;
        }
        try {
            return JTS.transform(northingFirst ? Layers.swapAxes(geometry) : geometry, toWgs84);
        } catch (TransformException e) {
            throw new InputException(
                    "GeoJSON needs longitude and latitude here, and feature " + featureId
                            + " is outside the area of its CRS. Check --crs, or use --format csv.",
                    e);
        }
    }

    private static MathTransform transformToWgs84(
            CoordinateReferenceSystem crs, SimpleFeatureCollection layer, Consumer<String> warnings)
            throws IOException {
        String name = Words.quote(crs.getName().getCode());
        if (!(crs instanceof ProjectedCRS || crs instanceof GeographicCRS)) {
            throw new InputException("GeoJSON cannot hold a layer in the CRS " + name + ". Use --format csv.");
        }
        warnings.accept("wrote longitude and latitude in WGS 84, since this format cannot name the CRS " + name
                + ", which has no EPSG code. A GeoPackage can.");
        Coordinate centre =
                Objects.requireNonNullElseGet(Shapes.of(layer).envelope().centre(), Coordinate::new);
        return Transforms.between(
                crs,
                DefaultGeographicCRS.WGS84,
                Transforms.lonLat(crs, Axes.northingFirst(crs) ? new Coordinate(centre.y, centre.x) : centre),
                () -> warnings.accept("the CRS " + name
                        + " has no datum shift to WGS 84, so positions may be off by some" + " hundred metres."));
    }
}
