package org.posterra.crs;

import java.util.stream.Stream;
import javax.measure.Quantity;
import javax.measure.Unit;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.cs.AxisDirection;
import org.geotools.referencing.CRS;
import org.jspecify.annotations.Nullable;

/** The order and direction of a system's axes. */
public final class Axes {
    private Axes() {}

    /** Whether files, which put the easting or longitude first, need the coordinates swapped. A southing stays first. */
    public static boolean northingFirst(@Nullable CoordinateReferenceSystem crs) {
        return crs != null && CRS.getAxisOrder(crs) == CRS.AxisOrder.NORTH_EAST && !pointWestOrSouth(crs);
    }

    /** Whether a map with x to the right and y upwards would be turned or mirrored. */
    public static boolean pointWestOrSouth(CoordinateReferenceSystem crs) {
        return Stream.of(direction(crs, 0), direction(crs, 1))
                .anyMatch(way -> way.equals(AxisDirection.WEST) || way.equals(AxisDirection.SOUTH));
    }

    /** The metres, or for longitude and latitude the radians, in one unit of the coordinates. */
    public static double unit(CoordinateReferenceSystem crs) {
        return size(crs.getCoordinateSystem().getAxis(0).getUnit());
    }

    /** Whether longitude and latitude are in degrees, and not in grads or the like. */
    public static boolean inDegrees(GeographicCRS crs) {
        return Math.abs(Math.toDegrees(unit(crs)) - 1) < 1e-9;
    }

    static AxisDirection direction(CoordinateReferenceSystem crs, int axis) {
        return crs.getCoordinateSystem().getAxis(axis).getDirection();
    }

    static <Q extends Quantity<Q>> double size(Unit<Q> unit) {
        return unit.getConverterTo(unit.getSystemUnit()).convert(1.0);
    }
}
