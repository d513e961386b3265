package org.posterra.crs;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.datum.PrimeMeridian;
import org.geotools.referencing.CRS;
import org.geotools.referencing.datum.BursaWolfParameters;
import org.geotools.referencing.datum.DefaultGeodeticDatum;
import si.uom.SI;

/** What a system's longitudes and latitudes are measured on. */
public final class Datums {
    private static final Set<String> WGS84_NAMES = Set.of("wgs84", "wgs1984", "dwgs1984", "worldgeodeticsystem1984");

    private Datums() {}

    /** The longitude and latitude of a projected or geographic system. */
    public static GeographicCRS base(CoordinateReferenceSystem crs) {
        return crs instanceof ProjectedCRS projected ? projected.getBaseCRS() : (GeographicCRS) crs;
    }

    static boolean isWgs84(GeographicCRS crs) {
        return EpsgCodes.of(crs).equals(OptionalInt.of(EpsgCodes.WGS84))
                || WGS84_NAMES.contains(WktNode.key(crs.getDatum().getName().getCode()));
    }

    static boolean same(GeographicCRS first, GeographicCRS second) {
        return (isWgs84(first) && isWgs84(second))
                || (EpsgCodes.of(first).isPresent() && EpsgCodes.of(first).equals(EpsgCodes.of(second)))
                || CRS.equalsIgnoreMetadata(first.getDatum(), second.getDatum());
    }

    /** The prime meridian, in degrees east of Greenwich. */
    public static double meridian(GeographicCRS crs) {
        return degrees(crs.getDatum().getPrimeMeridian());
    }

    static double degrees(PrimeMeridian meridian) {
        return Math.toDegrees(
                meridian.getAngularUnit().getConverterTo(SI.RADIAN).convert(meridian.getGreenwichLongitude()));
    }

    /** The major and the minor, in metres. */
    static double[] semiAxes(GeographicCRS crs) {
        Ellipsoid ellipsoid = crs.getDatum().getEllipsoid();
        double unit = Axes.size(ellipsoid.getAxisUnit());
        return new double[] {unit * ellipsoid.getSemiMajorAxis(), unit * ellipsoid.getSemiMinorAxis()};
    }

    /** The shift that the definition itself gives. */
    static Optional<BursaWolfParameters> statedShift(GeographicCRS crs) {
        return crs.getDatum() instanceof DefaultGeodeticDatum datum
                ? Optional.ofNullable(datum.getBursaWolfParameters(DefaultGeodeticDatum.WGS84))
                : Optional.empty();
    }
}
