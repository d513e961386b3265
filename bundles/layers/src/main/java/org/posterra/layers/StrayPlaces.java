package org.posterra.layers;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.locationtech.jts.geom.Coordinate;
import org.posterra.core.Words;
import org.posterra.crs.Axes;
import org.posterra.layers.frame.Crs;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/** Finds the few sites that a typing slip or a failed geocoder put far from the rest. They would stretch the whole map. */
final class StrayPlaces {
    private static final int FEWEST_SITES = 8;
    private static final double MOST_SHARE = 0.1;

    /** A stray is this many times as far from the middle as the farthest of the rest. */
    private static final double GAP = 3;

    private static final double EARTH_RADIUS = 6_371_000;

    private final Sites places;
    private final CoordinateReferenceSystem crs;
    private final Table table;

    StrayPlaces(Sites places, CoordinateReferenceSystem crs, Table table) {
        this.places = places;
        this.crs = crs;
        this.table = table;
    }

    /** One of the places, near their median. Unlike the median itself, it is not thrown by a seam in the longitudes. */
    static Coordinate typical(Sites places) {
        double x = median(places.x());
        double y = median(places.y());
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int row = 0; row < places.size(); row++) {
            double distance = Math.abs(places.x()[row] - x) + Math.abs(places.y()[row] - y);
            if (distance < least) {
                least = distance;
                nearest = row;
            }
        }
        return new Coordinate(places.x()[nearest], places.y()[nearest]);
    }

    private static double median(double[] values) {
        // A thousand evenly spread rows place the middle well enough, and spare a large layer the sorting.
        int stride = values.length / 1000 + 1;
        double[] some = IntStream.range(0, values.length / stride)
                .mapToDouble(k -> values[k * stride])
                .sorted()
                .toArray();
        return some[some.length / 2];
    }

    void check(Consumer<String> warn) {
        int[] others =
                IntStream.range(0, places.size()).filter(row -> !isZero(row)).toArray();
        if (others.length < 2) {
            return;
        }
        Sites rest = places.select(others);
        double[] distances = distancesFrom(typical(rest));
        double reach = reach(Vectors.select(distances, others));
        int[] zeros = IntStream.range(0, places.size()).filter(this::isZero).toArray();
        if (zeros.length > 0 && !rest.envelope().covers(0, 0)) {
            String remedy = "that usually stands for an unknown place. Give them their real location, or remove them.";
            table.refuse(
                    row -> isZero(row) && distances[row] > GAP * reach,
                    row -> "The location is 0, 0, which is " + length(distances[row]) + " from the other sites,",
                    remedy);
            warn.accept("The location is 0, 0 in " + table.features(zeros) + "; " + remedy);
        }
        int[] far = Arrays.stream(others).filter(row -> distances[row] > reach).toArray();
        if (far.length > 0) {
            warn.accept(
                    "Far from all the other sites: " + table.features(far) + ". The first, at "
                            + Column.label(places.x()[far[0]]) + ", " + Column.label(places.y()[far[0]]) + ", is "
                            + length(distances[far[0]])
                            + " from their middle, and the rest lie within " + length(reach)
                            + ". The map is stretched to reach them, so check for a mistyped or swapped coordinate, and correct or remove it.");
        }
    }

    /** On a plain plane the origin is a place like any other. */
    private boolean isZero(int row) {
        return places.x()[row] == 0 && places.y()[row] == 0 && !Crs.isPlane(crs);
    }

    /** The distance within which all but the strays lie. */
    private static double reach(double[] distances) {
        Arrays.sort(distances);
        int size = distances.length;
        for (int kept = size - (int) Math.max(1, MOST_SHARE * size); size >= FEWEST_SITES && kept < size; kept++) {
            if (distances[kept - 1] > 0 && distances[kept] > GAP * distances[kept - 1]) {
                return distances[kept - 1];
            }
        }
        return distances[size - 1];
    }

    /** In metres, or the units of a plain plane. */
    private double[] distancesFrom(Coordinate middle) {
        double unit = Crs.isPlane(crs) ? 1 : Axes.unit(crs);
        boolean swapped = Axes.northingFirst(crs);
        return IntStream.range(0, places.size())
                .mapToDouble(row -> {
                    double dx = unit * (places.x()[row] - middle.x);
                    double dy = unit * (places.y()[row] - middle.y);
                    if (!(crs instanceof GeographicCRS)) {
                        return Math.sqrt(dx * dx + dy * dy);
                    }
                    return swapped ? arc(dy, dx, unit * middle.x) : arc(dx, dy, unit * middle.y);
                })
                .toArray();
    }

    /** By the haversine formula, from steps east and north and the starting latitude, in radians. */
    private static double arc(double east, double north, double latitude) {
        double haversine = Math.pow(Math.sin(north / 2), 2)
                + Math.cos(latitude) * Math.cos(latitude + north) * Math.pow(Math.sin(east / 2), 2);
        return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, haversine)));
    }

    private String length(double distance) {
        return Crs.isPlane(crs) ? Words.number(distance) : Words.number(distance / 1000) + " km";
    }
}
