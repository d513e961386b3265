package org.posterra.server.preview;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.posterra.crs.Transforms;

/**
 * Where a layer is drawn: in Web Mercator, as tiles are, or else in its own coordinates. Layers in planes of one name
 * fit together. A place with no image becomes NaN.
 *
 * @param middle the longitude and latitude around which the layer lies
 */
record Plane(String name, Optional<Coordinate> middle, UnaryOperator<Coordinate> to, UnaryOperator<Coordinate> from) {
    private static final double RADIUS = 6_378_137;
    private static final double MOST_LATITUDE = 85;
    private static final double POLAR_LATITUDE = 60;
    /** The length of the mean of the longitudes' unit vectors, above which they lie on one side of the globe. */
    private static final double REGIONAL = 0.8;
    /** Middles run east from here, where little land lies, so that layers across the date line agree on theirs. */
    private static final double WESTMOST = -165;

    /** For a layer of which {@code places} are typical. */
    static Plane of(@Nullable CoordinateReferenceSystem stated, List<Coordinate> places) {
        CoordinateReferenceSystem crs = stated == null ? null : CRS.getHorizontalCRS(stated);
        if (!(crs instanceof ProjectedCRS || crs instanceof GeographicCRS) || places.isEmpty()) {
            return own("plain");
        }
        Coordinate near = Transforms.lonLat(crs, places.get(places.size() / 2));
        if (Double.isNaN(near.x + near.y)) {
            return own(crs.getName().getCode());
        }
        MathTransform toDegrees = Transforms.between(crs, DefaultGeographicCRS.WGS84, near, () -> {});
        MathTransform fromDegrees = Transforms.between(DefaultGeographicCRS.WGS84, crs, near, () -> {});
        List<Coordinate> degrees = places.stream()
                .map(place -> Transforms.apply(toDegrees, place))
                .filter(Coordinate::isValid)
                .toList();
        DoubleSummaryStatistics latitudes =
                degrees.stream().mapToDouble(place -> Math.abs(place.y)).summaryStatistics();
        if (latitudes.getMin() > POLAR_LATITUDE && !(latitudes.getCount() > 0 && latitudes.getMax() < MOST_LATITUDE)) {
            return own(crs.getName().getCode());
        }
        double centre = centre(degrees);
        return new Plane(
                "mercator",
                Optional.of(near),
                place -> mercator(Transforms.apply(toDegrees, place), centre),
                place -> Transforms.apply(fromDegrees, degrees(place)));
    }

    private static Plane own(String name) {
        return new Plane(name, Optional.empty(), place -> place, place -> place);
    }

    private static double centre(List<Coordinate> degrees) {
        double cosine = degrees.stream()
                .mapToDouble(place -> Math.cos(Math.toRadians(place.x)))
                .sum();
        double sine = degrees.stream()
                .mapToDouble(place -> Math.sin(Math.toRadians(place.x)))
                .sum();
        double mean =
                Math.hypot(cosine, sine) > REGIONAL * degrees.size() ? Math.toDegrees(Math.atan2(sine, cosine)) : 0;
        return mean < WESTMOST ? mean + 360 : mean;
    }

    private static Coordinate mercator(Coordinate degrees, double centre) {
        double latitude = Math.toRadians(Math.max(-MOST_LATITUDE, Math.min(MOST_LATITUDE, degrees.y)));
        return new Coordinate(
                RADIUS * Math.toRadians(centre + Math.IEEEremainder(degrees.x - centre, 360)),
                RADIUS * Math.log(Math.tan(Math.PI / 4 + latitude / 2)));
    }

    private static Coordinate degrees(Coordinate mercator) {
        return new Coordinate(
                Math.IEEEremainder(Math.toDegrees(mercator.x / RADIUS), 360),
                Math.toDegrees(Math.atan(Math.sinh(mercator.y / RADIUS))));
    }
}
