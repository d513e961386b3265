package org.posterra.process.tiles;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.layers.Coverages;
import org.posterra.layers.frame.Conversion;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.process.call.Call;
import org.posterra.space.Sites;

/** The pixels that a map server asks for, in the map's CRS. Each takes the field's value at its centre. */
record Tile(ReferencedEnvelope extent, int width, int height) {
    private static final long MOST_PIXELS = 25_000_000;
    private static final int PIXELS_AT_ONCE = 1 << 13;

    private static final double MOST_DEGREES_ASTRAY = 1;

    Tile {
        if (width < 1 || height < 1 || (long) width * height > MOST_PIXELS) {
            throw new InputException("The tile is " + width + " by " + height + " pixels; it must have from 1 to "
                    + MOST_PIXELS + " in all.");
        }
        if (!(extent.getWidth() > 0 && extent.getHeight() > 0 && Double.isFinite(extent.getArea()))) {
            throw new InputException("The outputBBOX has no area. In a style, set it to env(wms_bbox).");
        }
    }

    GridCoverage2D draw(Field field, String band, Call call) {
        CoordinateReferenceSystem crs = Objects.requireNonNullElse(
                extent.getCoordinateReferenceSystem(), field.frame().dataCrs());
        Conversion inwards = field.frame().from(crs, "map", call::warn);
        boolean northingFirst = CRS.getAxisOrder(crs) == CRS.AxisOrder.NORTH_EAST;
        Optional<IndexedPointInAreaLocator> clip = field.boundary().map(IndexedPointInAreaLocator::new);
        float[] values = new float[width * height];
        BiFunction<Sites, Sites, int[]> withoutGhosts = withoutGhosts(crs, field.frame());
        Parallel.forEach((values.length + PIXELS_AT_ONCE - 1) / PIXELS_AT_ONCE, part -> {
            int from = part * PIXELS_AT_ONCE;
            call.progress().checkCancelled();
            Sites centres = centres(from, Math.min(PIXELS_AT_ONCE, values.length - from), northingFirst);
            Sites places = inwards.apply(centres);
            int[] placed = IntStream.range(0, places.size())
                    .filter(k -> Double.isFinite(places.x()[k] + places.y()[k]))
                    .filter(k -> clip.isEmpty()
                            || clip.get().locate(new Coordinate(places.x()[k], places.y()[k])) != Location.EXTERIOR)
                    .toArray();
            double[] found = field.at(places.select(placed), band, call.progress());
            int[] valued = IntStream.range(0, placed.length)
                    .filter(k -> !Double.isNaN(found[k]))
                    .toArray();
            int[] pixels = Arrays.stream(valued).map(k -> placed[k]).toArray();
            Arrays.fill(values, from, from + places.size(), Float.NaN);
            for (int k : withoutGhosts.apply(centres.select(pixels), places.select(pixels))) {
                values[from + pixels[k]] = (float) found[valued[k]];
            }
        });
        return Coverages.wrap(values, width, height, new ReferencedEnvelope((Envelope) extent, crs), field.style(band));
    }

    /**
     * The pixels that have a true place in the frame. Far from its centre a projection's series goes astray, and would
     * lay a second image of the data on another continent.
     */
    private static BiFunction<Sites, Sites, int[]> withoutGhosts(CoordinateReferenceSystem crs, Frame frame) {
        if (Crs.isPlane(crs)) {
            return (centres, places) -> IntStream.range(0, places.size()).toArray();
        }
        CoordinateReferenceSystem degrees = DefaultGeographicCRS.WGS84;
        Conversion fromMap = new Frame(degrees, degrees, 1, 0, 0).from(crs, "map", warning -> {});
        Conversion fromFrame = frame.to(degrees, "map", warning -> {});
        return (centres, places) -> {
            Sites asked = fromMap.apply(centres);
            Sites reached = fromFrame.apply(places);
            return IntStream.range(0, places.size())
                    .filter(k -> Math.hypot(
                                    Math.IEEEremainder(asked.x()[k] - reached.x()[k], 360),
                                    asked.y()[k] - reached.y()[k])
                            < MOST_DEGREES_ASTRAY)
                    .toArray();
        };
    }

    /** A coverage's columns run east and its rows south, whichever axis its CRS has first. */
    private Sites centres(int from, int count, boolean northingFirst) {
        int east = northingFirst ? 1 : 0;
        int north = 1 - east;
        double[][] axes = new double[2][count];
        for (int k = 0; k < count; k++) {
            int row = (from + k) / width;
            int column = (from + k) % width;
            axes[east][k] = extent.getMinimum(east) + (column + 0.5) * extent.getSpan(east) / width;
            axes[north][k] = extent.getMaximum(north) - (row + 0.5) * extent.getSpan(north) / height;
        }
        return new Sites(axes[0], axes[1]);
    }
}
