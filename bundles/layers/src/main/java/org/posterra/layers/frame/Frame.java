package org.posterra.layers.frame;

import java.awt.geom.AffineTransform;
import java.util.Optional;
import java.util.function.Consumer;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.geotools.referencing.operation.transform.ProjectiveTransform;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.crs.Axes;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.Transforms;
import org.posterra.space.Globe;
import org.posterra.space.Sites;

/**
 * The working frame: the coordinates of a projected CRS, in metres, less an origin near the data. On the {@link Globe} the map
 * CRS is WGS 84, and a degree is a fixed number of metres.
 *
 * @param dataCrs the CRS of the data, and of any other layer that has none
 * @param mapCrs the projected CRS, in which surfaces are written
 * @param unit the metres in one unit of the map CRS
 * @param originX in metres
 * @param placed false if the data had no coordinates
 * @param seam present on the globe
 */
public record Frame(
        CoordinateReferenceSystem dataCrs,
        CoordinateReferenceSystem mapCrs,
        double unit,
        double originX,
        double originY,
        boolean placed,
        Optional<Seam> seam) {
    /** For data with no coordinates. */
    public static final Frame NOWHERE = new Frame(Crs.PLANE, Crs.PLANE, 1, 0, 0, false, Optional.empty());

    private static final String UNPLACED = "unplaced";
    private static final String MIDDLE = "middleMeridian";

    public Frame(
            CoordinateReferenceSystem dataCrs,
            CoordinateReferenceSystem mapCrs,
            double unit,
            double originX,
            double originY) {
        this(dataCrs, mapCrs, unit, originX, originY, true, Optional.empty());
    }

    /** The frame for data at these places, which are in {@code crs}. */
    public static Frame around(Sites places, CoordinateReferenceSystem crs, Consumer<String> warn) {
        CoordinateReferenceSystem mapCrs = Crs.isPlane(crs) ? crs : Projections.choose(places, crs, warn);
        double unit = Crs.isPlane(crs) ? 1 : Axes.unit(mapCrs);
        Envelope box = new Frame(crs, mapCrs, unit, 0, 0)
                .from(crs, "data", warn)
                .apply(places)
                .envelope();
        // A whole number is subtracted and added back without rounding, but small extents need a finer one.
        double step = Math.scalb(1.0, Math.min(0, Math.getExponent(Math.max(box.maxExtent(), 1e-9)) - 2));
        return new Frame(
                crs, mapCrs, unit, step * Math.rint(box.centre().x / step), step * Math.rint(box.centre().y / step));
    }

    /** Whether places in a CRS span so much of the earth that no projection keeps their distances true. */
    public static boolean isWide(Sites places, CoordinateReferenceSystem crs) {
        return !Crs.isPlane(crs) && Projections.noneServes(places, crs);
    }

    /** The frame of the globe, for data at these places. */
    public static Frame globe(Sites places, CoordinateReferenceSystem crs, Consumer<String> warn) {
        CoordinateReferenceSystem degrees = EpsgCodes.decode(EpsgCodes.WGS84);
        Seam seam = Seam.around(new Frame(crs, degrees, Globe.METRES_PER_DEGREE, 0, 0)
                .from(crs, "data", warn)
                .apply(places));
        return new Frame(crs, degrees, Globe.METRES_PER_DEGREE, 0, 0, true, Optional.of(seam));
    }

    public boolean isGlobe() {
        return seam.isPresent();
    }

    /** The true area of polygons in this frame. */
    public double area(Geometry polygons) {
        return isGlobe() ? Globe.area(polygons) : polygons.getArea();
    }

    /** The true area of a unit square at this y. */
    public double shrinkage(double y) {
        return isGlobe() ? Globe.shrinkage(y) : 1;
    }

    /** Into this frame from a CRS; {@code what} names the layer in messages. */
    public Conversion from(CoordinateReferenceSystem crs, String what, Consumer<String> warn) {
        MathTransform recentre = ProjectiveTransform.create(new AffineTransform(unit, 0, 0, unit, -originX, -originY));
        return new Conversion(
                ConcatenatedTransform.create(between(Crs.horizontal(crs), mapCrs, what, warn), recentre), seam);
    }

    /** Out of this frame into a CRS. */
    public Conversion to(CoordinateReferenceSystem crs, String what, Consumer<String> warn) {
        MathTransform restore = ProjectiveTransform.create(
                new AffineTransform(1 / unit, 0, 0, 1 / unit, originX / unit, originY / unit));
        return new Conversion(ConcatenatedTransform.create(restore, between(mapCrs, Crs.horizontal(crs), what, warn)));
    }

    /** Refuses what needs the data to be somewhere, if they are not. */
    public void requirePlaces(String what) {
        if (!placed) {
            throw new InputException("The data have no coordinates, which a " + what
                    + " needs. Name the columns that hold" + " them with --x and --y, or join the data to --areas.");
        }
    }

    private MathTransform between(
            CoordinateReferenceSystem from, CoordinateReferenceSystem to, String what, Consumer<String> warn) {
        if (Crs.same(from, to)) {
            return IdentityTransform.create(2);
        }
        String pair = " from " + Crs.name(from) + " to " + Crs.name(to);
        if (Crs.isPlane(from) || Crs.isPlane(to)) {
            throw new InputException(
                    "The " + what + " cannot be converted" + pair + ": a plain plane has no place on the"
                            + " earth. Give every layer its real CRS, or use --crs none throughout.");
        }
        return Transforms.between(
                from,
                to,
                Transforms.lonLat(mapCrs, new Coordinate(originX / unit, originY / unit)),
                () -> warn.accept("No datum shift is known" + pair + ", so the " + what
                        + " may be misplaced by up to a few hundred metres."));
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
        JsonObject json = placed ? new JsonObject() : new JsonObject().put(UNPLACED, "the data had no coordinates");
        seam.ifPresent(own -> json.put(MIDDLE, own.middle()));
        return json.put("dataCrs", Crs.store(dataCrs))
                .put("mapCrs", Crs.store(mapCrs))
                .put("unit", unit)
                .put("originX", originX)
                .put("originY", originY);
    }

    public static Frame fromJson(JsonObject json) {
        return new Frame(
                Crs.restore(json.text("dataCrs")),
                Crs.restore(json.text("mapCrs")),
                json.number("unit"),
                json.number("originX"),
                json.number("originY"),
                !json.has(UNPLACED),
                json.has(MIDDLE) ? Optional.of(new Seam(json.number(MIDDLE))) : Optional.empty());
    }
}
