package org.posterra.formats.geojson;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.ReferenceIdentifier;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.geometry.jts.JTS;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.support.Layers;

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

    public static OutputFrame of(@Nullable CoordinateReferenceSystem crs, Consumer<String> warnings) {
        if (crs == null || crs instanceof EngineeringCRS) {
            return PLANE;
        }
        Optional<String> code = crs.getIdentifiers().stream()
                .filter(identifier -> "EPSG".equalsIgnoreCase(identifier.getCodeSpace()))
                .map(ReferenceIdentifier::getCode)
                .findFirst();
        if (code.isPresent()) {
            return code.get().equals("4326") ? WGS84 : new OutputFrame(true, code.get(), null, false);
        }
        if (CRS.equalsIgnoreMetadata(crs, DefaultGeographicCRS.WGS84)) {
            return WGS84;
        }
        return new OutputFrame(true, null, transformToWgs84(crs, warnings), Layers.northingFirst(crs));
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

    private static MathTransform transformToWgs84(CoordinateReferenceSystem crs, Consumer<String> warnings) {
        String name = Words.quote(crs.getName().getCode());
        try {
            return CRS.findMathTransform(crs, DefaultGeographicCRS.WGS84, false);
        } catch (FactoryException noDatumShift) {
            try {
                MathTransform approximate = CRS.findMathTransform(crs, DefaultGeographicCRS.WGS84, true);
                warnings.accept("the CRS " + name + " has no datum shift to WGS 84, so positions may be off by some"
                        + " hundred metres.");
                return approximate;
            } catch (FactoryException e) {
                throw new InputException("GeoJSON cannot hold a layer in the CRS " + name + ". Use --format csv.", e);
            }
        }
    }
}
