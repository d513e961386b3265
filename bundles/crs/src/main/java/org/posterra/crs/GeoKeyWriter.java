package org.posterra.crs;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** A CRS as the keys of a GeoTIFF. GeoTools' own encoder loses units, and confuses variants of projections. */
public final class GeoKeyWriter {
    /** The methods whose keys every reader takes in one way. */
    private static final Set<Integer> PORTABLE = Set.of(1, 8, 9, 10, 11, 16);

    private static final int PIXEL_IS_AREA = 1;

    private GeoKeyWriter() {}

    /** Whether a GeoTIFF can say that it is in this system. */
    public static boolean carries(CoordinateReferenceSystem crs) {
        return EpsgCodes.of(crs).isPresent()
                || (Axes.inDegrees(Datums.base(crs))
                        && !Axes.pointWestOrSouth(crs)
                        && (crs instanceof GeographicCRS
                                || method(WktNode.of(crs)).isPresent()));
    }

    /** Each value is an Integer, a String or a double[]. The system must be one that a GeoTIFF {@link #carries}. */
    public static SortedMap<Integer, Object> keys(CoordinateReferenceSystem crs) {
        if (!carries(crs)) {
            throw new InputException("A GeoTIFF cannot hold the CRS "
                    + Words.quote(crs.getName().getCode()) + ". Use one that has an EPSG code.");
        }
        SortedMap<Integer, Object> keys = new TreeMap<>();
        keys.put(GeoKey.MODEL, crs instanceof ProjectedCRS ? GeoKey.MODEL_PROJECTED : GeoKey.MODEL_GEOGRAPHIC);
        keys.put(GeoKey.RASTER, PIXEL_IS_AREA);
        keys.put(GeoKey.CITATION, crs.getName().getCode());
        if (crs instanceof ProjectedCRS) {
            keys.put(GeoKey.PROJECTED, EpsgCodes.of(crs).orElse(GeoKey.USER_DEFINED));
            if (EpsgCodes.of(crs).isPresent()) {
                return keys;
            }
            putProjection(crs, keys);
        }
        putBase(Datums.base(crs), keys);
        return keys;
    }

    private static Optional<GeoKey.Method> method(WktNode text) {
        String name = text.get("PROJECTION").name();
        return GeoKey.METHODS.stream()
                .filter(method ->
                        PORTABLE.contains(method.code()) && method.name().equals(name))
                .findFirst();
    }

    private static void putProjection(CoordinateReferenceSystem crs, Map<Integer, Object> keys) {
        WktNode text = WktNode.of(crs);
        GeoKey.Method method = method(text).orElseThrow();
        keys.put(GeoKey.PROJECTION, GeoKey.USER_DEFINED);
        keys.put(GeoKey.METHOD, method.code());
        keys.put(GeoKey.UNIT, Axes.unit(crs) == 1 ? GeoKey.METRE : GeoKey.USER_DEFINED);
        if (Axes.unit(crs) != 1) {
            keys.put(GeoKey.UNIT_SIZE, new double[] {Axes.unit(crs)});
        }
        for (String name : method.parameters()) {
            List<Integer> choices = Objects.requireNonNull(GeoKey.PARAMETERS.get(name));
            // This method alone has a "false origin", whose keys come second.
            boolean second = method.name().endsWith("2SP") && choices.size() > 1;
            keys.put(
                    choices.get(second ? 1 : 0),
                    new double[] {text.parameter(name).orElseThrow().number(1)});
        }
    }

    private static void putBase(GeographicCRS base, Map<Integer, Object> keys) {
        keys.put(GeoKey.GEOGRAPHIC, EpsgCodes.of(base).orElse(GeoKey.USER_DEFINED));
        if (EpsgCodes.of(base).isPresent()) {
            return;
        }
        double[] axes = Datums.semiAxes(base);
        keys.put(
                GeoKey.GEOGRAPHIC_CITATION,
                "GCS Name = " + base.getName().getCode() + "|Datum = "
                        + base.getDatum().getName().getCode() + "|");
        keys.put(GeoKey.DATUM, GeoKey.USER_DEFINED);
        keys.put(GeoKey.ANGLE_UNIT, GeoKey.DEGREE);
        keys.put(GeoKey.ELLIPSOID, GeoKey.USER_DEFINED);
        keys.put(GeoKey.SEMI_MAJOR, new double[] {axes[0]});
        keys.put(GeoKey.SEMI_MINOR, new double[] {axes[1]});
        keys.put(GeoKey.MERIDIAN_LONGITUDE, new double[] {Datums.meridian(base)});
        Datums.statedShift(base)
                .ifPresent(shift -> keys.put(
                        GeoKey.TO_WGS84,
                        new double[] {shift.dx, shift.dy, shift.dz, shift.ex, shift.ey, shift.ez, shift.ppm}));
    }
}
