package org.posterra.crs;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.geotools.api.metadata.extent.GeographicBoundingBox;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.locationtech.jts.geom.Coordinate;

/** The box of longitude and latitude for which a system or a datum shift is meant. It may cross 180 degrees. */
public record AreaOfUse(double west, double east, double south, double north) {
    private static final double KM_PER_DEGREE = 111.2;

    /** Never opens the EPSG database. */
    public static Optional<AreaOfUse> of(CoordinateReferenceSystem crs) {
        int code = EpsgCodes.of(crs).orElse(0);
        if (code != EpsgCodes.WGS84 && CommonSystems.wkt(code).isPresent()) {
            double west = 6.0 * (code % 100) - 186;
            return Optional.of(
                    code > 32700 ? new AreaOfUse(west, west + 6, -80, 0) : new AreaOfUse(west, west + 6, 0, 84));
        }
        return Stream.ofNullable(crs.getDomainOfValidity())
                .flatMap(known -> known.getGeographicElements().stream())
                .filter(GeographicBoundingBox.class::isInstance)
                .map(GeographicBoundingBox.class::cast)
                .map(box -> new AreaOfUse(
                        box.getWestBoundLongitude(),
                        box.getEastBoundLongitude(),
                        box.getSouthBoundLatitude(),
                        box.getNorthBoundLatitude()))
                .findFirst();
    }

    private double width() {
        return east - west + (east < west ? 360 : 0);
    }

    double squareDegrees() {
        return width() * (north - south);
    }

    /** Roughly how many kilometres a place lies outside; 0 within. */
    public double kilometresTo(Coordinate lonLat) {
        double across = Math.abs(Math.IEEEremainder(lonLat.x - west - width() / 2, 360)) - width() / 2;
        double along = Math.max(south - lonLat.y, lonLat.y - north);
        return KM_PER_DEGREE * Math.hypot(Math.max(0, across) * Math.cos(Math.toRadians(lonLat.y)), Math.max(0, along));
    }

    /** Three longitudes and latitudes, clear of the edges, where a projection of the whole world may fail. */
    double[] innerPlaces() {
        double[] places = {0.3, 0.3, 0.7, 0.4, 0.45, 0.7};
        Arrays.setAll(
                places,
                k -> k % 2 == 0
                        ? Math.IEEEremainder(west + places[k] * width(), 360)
                        : south + places[k] * (north - south));
        return places;
    }
}
