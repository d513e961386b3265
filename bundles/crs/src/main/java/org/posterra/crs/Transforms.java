package org.posterra.crs;

import java.awt.geom.AffineTransform;
import java.util.Optional;
import java.util.stream.Stream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.NoninvertibleTransformException;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.geotools.referencing.operation.transform.ProjectiveTransform;
import org.locationtech.jts.geom.Coordinate;
import org.posterra.core.InputException;

/** Transforms between projected or geographic systems, by way of longitude and latitude and, if need be, WGS 84. */
public final class Transforms {
    /** WGS 84 is itself defined no better. */
    private static final double NEGLIGIBLE_DEGREES = 2 / 111_200.0;

    private Transforms() {}

    /**
     * The transform that suits the region of a place.
     *
     * @param near a longitude and latitude
     * @param unshifted is run if the datums differ by an unknown amount, which is then taken as none
     */
    public static MathTransform between(
            CoordinateReferenceSystem from, CoordinateReferenceSystem to, Coordinate near, Runnable unshifted) {
        MathTransform shift = IdentityTransform.create(2);
        if (!Datums.same(Datums.base(from), Datums.base(to))) {
            Optional<MathTransform> out = DatumShift.toWgs84(Datums.base(from), near);
            Optional<MathTransform> back = DatumShift.toWgs84(Datums.base(to), near);
            if (out.isPresent() && back.isPresent()) {
                shift = chain(out.get(), inverse(back.get()));
            } else {
                unshifted.run();
            }
        }
        return chain(toLonLat(from), shift, fromLonLat(to));
    }

    /** To degrees east of Greenwich and north, on the system's own datum. */
    public static MathTransform toLonLat(CoordinateReferenceSystem crs) {
        GeographicCRS base = Datums.base(crs);
        double unit = Axes.inDegrees(base) ? 1 : Math.toDegrees(Axes.unit(base));
        double meridian = Datums.meridian(base);
        MathTransform angles = ProjectiveTransform.create(
                Axes.northingFirst(base)
                        ? new AffineTransform(0, unit, unit, 0, meridian, 0)
                        : new AffineTransform(unit, 0, 0, unit, meridian, 0));
        return crs instanceof ProjectedCRS projected
                ? chain(inverse(projected.getConversionFromBase().getMathTransform()), angles)
                : angles;
    }

    public static MathTransform fromLonLat(CoordinateReferenceSystem crs) {
        MathTransform angles = inverse(toLonLat(Datums.base(crs)));
        return crs instanceof ProjectedCRS projected
                ? chain(angles, projected.getConversionFromBase().getMathTransform())
                : angles;
    }

    /** The longitude, from -180 to 180, and latitude of one place; NaN if it has none. */
    public static Coordinate lonLat(CoordinateReferenceSystem crs, Coordinate place) {
        Coordinate found = apply(toLonLat(crs), place);
        return new Coordinate(Math.IEEEremainder(found.x, 360), found.y);
    }

    /** Whether a system's datum is known to be within two metres of WGS 84 at a longitude and latitude. */
    public static boolean agreesWithWgs84(CoordinateReferenceSystem crs, Coordinate near) {
        return DatumShift.toWgs84(Datums.base(crs), near)
                .filter(shift -> apply(shift, near).distance(near) < NEGLIGIBLE_DEGREES)
                .isPresent();
    }

    /** The image of one place; NaN if it has none. */
    public static Coordinate apply(MathTransform transform, Coordinate place) {
        double[] point = {place.x, place.y};
        try {
            transform.transform(point, 0, point, 0, 1);
            return new Coordinate(point[0], point[1]);
        } catch (TransformException | IllegalArgumentException e) {
            return new Coordinate(Double.NaN, Double.NaN);
        }
    }

    static MathTransform chain(MathTransform... steps) {
        return Stream.of(steps).reduce(ConcatenatedTransform::create).orElseThrow();
    }

    private static MathTransform inverse(MathTransform transform) {
        try {
            return transform.inverse();
        } catch (NoninvertibleTransformException e) {
            throw new InputException("A layer's CRS cannot be converted to another. Reproject the layer first.", e);
        }
    }
}
