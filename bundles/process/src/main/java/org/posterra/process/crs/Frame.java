package org.posterra.process.crs;

import java.awt.geom.AffineTransform;
import java.util.function.Consumer;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.ProjectiveTransform;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.json.JsonObject;
import org.posterra.space.Sites;

/**
 * The working frame: the coordinates of a projected CRS, in metres, less an origin near the data.
 *
 * @param dataCrs the CRS of the data, and of any other layer that has none
 * @param mapCrs the projected CRS, in which surfaces are written
 * @param unit the metres in one unit of the map CRS
 * @param originX in metres
 */
public record Frame(
        CoordinateReferenceSystem dataCrs,
        CoordinateReferenceSystem mapCrs,
        double unit,
        double originX,
        double originY) {
    /** The frame for data at these places, which are in {@code crs}. */
    public static Frame around(Sites places, CoordinateReferenceSystem crs, Consumer<String> warn) {
        CoordinateReferenceSystem mapCrs = Crs.isPlane(crs) ? crs : Projections.choose(places, crs, warn);
        double unit = Crs.isPlane(crs) ? 1 : Projections.metresPerUnit(mapCrs);
        Envelope box = new Frame(crs, mapCrs, unit, 0, 0)
                .from(crs, "data", warn)
                .apply(places)
                .envelope();
        // A whole number is subtracted and added back without rounding, but small extents need a finer one.
        double step = Math.scalb(1.0, Math.min(0, Math.getExponent(Math.max(box.maxExtent(), 1e-9)) - 2));
        return new Frame(
                crs, mapCrs, unit, step * Math.rint(box.centre().x / step), step * Math.rint(box.centre().y / step));
    }

    /** Into this frame from a CRS; {@code what} names the layer in messages. */
    public Conversion from(CoordinateReferenceSystem crs, String what, Consumer<String> warn) {
        MathTransform recentre = ProjectiveTransform.create(new AffineTransform(unit, 0, 0, unit, -originX, -originY));
        return new Conversion(
                ConcatenatedTransform.create(Conversion.between(Crs.horizontal(crs), mapCrs, what, warn), recentre));
    }

    /** Out of this frame into a CRS. */
    public Conversion to(CoordinateReferenceSystem crs, String what, Consumer<String> warn) {
        MathTransform restore = ProjectiveTransform.create(
                new AffineTransform(1 / unit, 0, 0, 1 / unit, originX / unit, originY / unit));
        return new Conversion(
                ConcatenatedTransform.create(restore, Conversion.between(mapCrs, Crs.horizontal(crs), what, warn)));
    }

    /** Out of this frame into the map CRS. */
    public Conversion toMap() {
        return to(mapCrs, "map", warning -> {});
    }

    /** For a summary. */
    public JsonObject describe() {
        return new JsonObject()
                .put("data", Crs.name(dataCrs))
                .put("working", Crs.name(mapCrs))
                .put("distanceUnit", Crs.isPlane(mapCrs) ? "plane unit" : "metre");
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("dataCrs", Crs.store(dataCrs))
                .put("mapCrs", Crs.store(mapCrs))
                .put("unit", unit)
                .put("originX", originX)
                .put("originY", originY);
    }

    public static Frame fromJson(JsonObject json) {
        return new Frame(
                Crs.parse(json.text("dataCrs")),
                Crs.parse(json.text("mapCrs")),
                json.number("unit"),
                json.number("originX"),
                json.number("originY"));
    }
}
