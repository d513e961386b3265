package org.posterra.layers.frame;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.referencing.datum.DefaultEllipsoid;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.InputException;
import org.posterra.crs.Axes;
import org.posterra.crs.Datums;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.GeoKeyWriter;
import org.posterra.crs.Transforms;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/** Chooses a projection in which distances between the data are true. */
final class Projections {
    /** The data's own projection is kept unless it stretches distances by more than this share. */
    private static final double TOLERATED = 0.02;

    private static final double TOLERATED_IN_UTM = 0.01;
    private static final double WORTH_A_WARNING = 0.05;
    private static final int PROBES = 64;
    private static final double PROBE_DEGREES = 0.001;

    private Projections() {}

    /**
     * The data's own CRS if it serves; else the UTM zone at their centre; else an equal-area projection about it. The
     * datum stays the data's, so that a GIS shifts a surface just as it shifts them.
     */
    static CoordinateReferenceSystem choose(Sites places, CoordinateReferenceSystem crs, Consumer<String> warn) {
        Sites lonLat = lonLat(probes(places), crs);
        boolean projected = crs instanceof ProjectedCRS;
        double own = projected ? distortion(crs, lonLat) : 0;
        Optional<String> fault = projected ? fault(crs, own) : Optional.empty();
        if (projected && fault.isEmpty() && !Axes.northingFirst(crs)) {
            return crs;
        }
        Coordinate centre = centre(lonLat);
        Optional<GeographicCRS> datum = Optional.of(Datums.base(crs))
                .filter(base -> Axes.inDegrees(base) && !Transforms.agreesWithWgs84(base, centre));
        CoordinateReferenceSystem chosen = utm(centre, datum);
        // PROJ has no UTM on a sphere.
        boolean sphere =
                datum.filter(base -> base.getDatum().getEllipsoid().isSphere()).isPresent();
        if (sphere || Math.abs(centre.y) > 80 || !(distortion(chosen, lonLat) <= TOLERATED_IN_UTM)) {
            chosen = equalArea(centre, datum);
        }
        if (fault.isPresent()) {
            warn.accept(Crs.name(crs) + fault.get() + ", so the work was done, and surfaces are written, in "
                    + Crs.name(chosen) + (own <= TOLERATED ? "." : ". If that is a surprise, check the data's CRS."));
        }
        double left = distortion(chosen, lonLat);
        if (!(left <= WORTH_A_WARNING)) {
            warn.accept(
                    "The data span so much of the globe that distances are distorted by up to " + percent(left)
                            + " in any one projection. Fit smaller regions separately, or use a term that can lie on the sphere.");
        }
        return chosen;
    }

    private static Sites lonLat(Sites places, CoordinateReferenceSystem crs) {
        Sites lonLat = new Conversion(Transforms.toLonLat(crs)).apply(places);
        for (int i = 0; i < lonLat.size(); i++) {
            lonLat.x()[i] = Math.IEEEremainder(lonLat.x()[i], 360);
            if (!(Math.abs(lonLat.y()[i]) <= 90 && Double.isFinite(lonLat.x()[i]))) {
                throw new InputException("The data's coordinates are not possible in " + Crs.name(crs)
                        + ". Check the CRS, and that x is the easting or longitude.");
            }
        }
        return lonLat;
    }

    /** Data all round the globe can have their hull's corners near the seam, so some from within are tried too. */
    static boolean noneServes(Sites places, CoordinateReferenceSystem crs) {
        Sites outer = probes(places);
        Sites inner = places.select(IntStream.range(0, PROBES)
                .map(k -> (int) ((long) k * places.size() / PROBES))
                .toArray());
        Sites lonLat = lonLat(new Sites(Vectors.join(outer.x(), inner.x()), Vectors.join(outer.y(), inner.y())), crs);
        return !(distortion(choose(places, crs, warning -> {}), lonLat) <= WORTH_A_WARNING);
    }

    /** Why surfaces cannot be in a projected system, as a clause that follows its name. */
    private static Optional<String> fault(CoordinateReferenceSystem crs, double distortion) {
        if (!(distortion <= TOLERATED)) {
            return Optional.of(" distorts distances at the data by " + percent(distortion));
        }
        if (Axes.pointWestOrSouth(crs)) {
            return Optional.of(" has axes that point west or south");
        }
        return GeoKeyWriter.carries(crs)
                ? Optional.empty()
                : Optional.of(" has no EPSG code and cannot be put in a GeoTIFF");
    }

    private static String percent(double share) {
        return Double.isFinite(share) ? Math.round(100 * share) + "%" : "an unbounded amount";
    }

    /** The outermost places in many directions: distortion is worst there, and they do not depend on the rows' order. */
    private static Sites probes(Sites places) {
        Coordinate[] all = IntStream.range(0, places.size())
                .mapToObj(i -> new Coordinate(places.x()[i], places.y()[i]))
                .toArray(Coordinate[]::new);
        Coordinate[] hull = new ConvexHull(all, new GeometryFactory())
                .getConvexHull()
                .norm()
                .getCoordinates();
        List<Coordinate> kept = IntStream.range(0, hull.length)
                .filter(i -> i % (hull.length / PROBES + 1) == 0)
                .mapToObj(i -> hull[i])
                .toList();
        return new Sites(
                kept.stream().mapToDouble(c -> c.x).toArray(),
                kept.stream().mapToDouble(c -> c.y).toArray());
    }

    /** The middle of the places' box in three dimensions, which has no seam at 180 degrees; to a tenth of a degree. */
    private static Coordinate centre(Sites lonLat) {
        double[] middle = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            int along = axis;
            double[] values = IntStream.range(0, lonLat.size())
                    .mapToDouble(i -> {
                        double lon = Math.toRadians(lonLat.x()[i]);
                        double lat = Math.toRadians(lonLat.y()[i]);
                        return along == 2
                                ? Math.sin(lat)
                                : Math.cos(lat) * (along == 0 ? Math.cos(lon) : Math.sin(lon));
                    })
                    .sorted()
                    .toArray();
            middle[axis] = values[0] + values[values.length - 1];
        }
        return new Coordinate(
                Math.rint(10 * Math.toDegrees(Math.atan2(middle[1], middle[0]))) / 10,
                Math.rint(10 * Math.toDegrees(Math.atan2(middle[2], Math.hypot(middle[0], middle[1])))) / 10);
    }

    /** The largest relative error of a short step east or towards the equator, from any of the places. */
    private static double distortion(CoordinateReferenceSystem crs, Sites lonLat) {
        Conversion project = new Conversion(Transforms.fromLonLat(crs));
        double worst = 0;
        for (int i = 0; i < lonLat.size(); i++) {
            double lon = lonLat.x()[i];
            double lat = Math.max(-89.9, Math.min(89.9, lonLat.y()[i]));
            double[] lons = {lon, lon - Math.copySign(PROBE_DEGREES, lon), lon};
            double[] lats = {lat, lat, lat - Math.copySign(PROBE_DEGREES, lat)};
            Sites flat = project.apply(new Sites(lons, lats));
            for (int k = 1; k < 3; k++) {
                double onMap = Axes.unit(crs) * Math.hypot(flat.x()[k] - flat.x()[0], flat.y()[k] - flat.y()[0]);
                worst = Math.max(
                        worst,
                        Math.abs(onMap / DefaultEllipsoid.WGS84.orthodromicDistance(lon, lat, lons[k], lats[k]) - 1));
            }
        }
        return worst;
    }

    /** On WGS 84 unless a datum is given. */
    private static CoordinateReferenceSystem utm(Coordinate centre, Optional<GeographicCRS> datum) {
        int zone = Math.floorMod((int) Math.floor((centre.x + 180) / 6), 60) + 1;
        boolean north = centre.y >= 0;
        return datum.map(base -> projected(
                        base.getName().getCode() + " / UTM zone " + zone + (north ? "N" : "S"),
                        base,
                        "Transverse_Mercator",
                        Map.of(
                                "central_meridian",
                                Math.IEEEremainder(6 * zone - 183 - Datums.meridian(base), 360),
                                "scale_factor",
                                0.9996,
                                "false_easting",
                                500_000.0,
                                "false_northing",
                                north ? 0 : 1e7)))
                .orElseGet(() -> EpsgCodes.decode((north ? 32600 : 32700) + zone));
    }

    private static CoordinateReferenceSystem equalArea(Coordinate centre, Optional<GeographicCRS> datum) {
        GeographicCRS base = datum.orElseGet(() -> Datums.base(EpsgCodes.decode(EpsgCodes.WGS84)));
        return projected(
                "Lambert azimuthal equal area at " + centre.y + " N " + centre.x + " E",
                base,
                "Lambert_Azimuthal_Equal_Area",
                Map.of(
                        "latitude_of_center",
                        centre.y,
                        "longitude_of_center",
                        Math.IEEEremainder(centre.x - Datums.meridian(base), 360)));
    }

    private static CoordinateReferenceSystem projected(
            String name, GeographicCRS base, String method, Map<String, Double> parameters) {
        StringBuilder text =
                new StringBuilder("PROJCS[\"" + name + "\"," + Crs.store(base) + ",PROJECTION[\"" + method + "\"],");
        parameters.forEach((key, value) -> text.append("PARAMETER[\"" + key + "\"," + value + "],"));
        return Crs.restore(text + "UNIT[\"m\",1],AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH]]");
    }
}
