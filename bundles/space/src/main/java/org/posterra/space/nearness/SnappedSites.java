package org.posterra.space.nearness;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * The distinct places of some sites, recentred, scaled, snapped to a fine grid and sorted along the Z-order curve. What
 * is computed from them does not depend on the sites' order, origin or unit.
 */
public final class SnappedSites {
    static final int BITS = 26;

    /** Grid steps to the sites' extent. */
    public static final double GRID = 1 << BITS;

    private static final int ROW_BITS = 27;

    private final Coordinate centre;
    private final double extent;
    private final int rows;

    /** Positions along the curve, ascending. */
    private final long[] codes;

    /** How many squares of 2^level steps hold a site. */
    private final int[] occupied = new int[BITS + 2];

    /** The sites must not all be in one place. */
    public SnappedSites(Sites sites) {
        Envelope box = sites.envelope();
        centre = box.centre();
        extent = box.getDiameter();
        rows = sites.size();
        if (!(extent > 0 && Double.isFinite(extent))) {
            throw new IllegalArgumentException("The sites have an extent of " + extent);
        }
        long[] all = codesOf(sites, centre, extent);
        Arrays.sort(all);
        int count = 1;
        for (int i = 1; i < all.length; i++) {
            if (all[i] != all[count - 1]) {
                occupied[(63 - Long.numberOfLeadingZeros(all[i] ^ all[count - 1])) / 2]++;
                all[count++] = all[i];
            }
        }
        codes = Arrays.copyOf(all, count);
        occupied[BITS + 1] = 1;
        for (int level = BITS; level >= 0; level--) {
            occupied[level] += occupied[level + 1];
        }
    }

    /** The rows in order along the curve, so that a run of them lies close together. */
    public static int[] alongCurve(Sites sites) {
        Envelope box = sites.envelope();
        long[] keys = codesOf(sites, box.centre(), box.getDiameter());
        Arrays.setAll(keys, row -> keys[row] >> (2 * BITS + 2 + ROW_BITS - 63) << ROW_BITS | row);
        Arrays.sort(keys);
        return Arrays.stream(keys)
                .mapToInt(key -> (int) (key & ((1 << ROW_BITS) - 1)))
                .toArray();
    }

    private static long[] codesOf(Sites sites, Coordinate centre, double extent) {
        long[] all = new long[sites.size()];
        Arrays.setAll(
                all, i -> spread((sites.x()[i] - centre.x) / extent) | spread((sites.y()[i] - centre.y) / extent) << 1);
        return all;
    }

    /** The number of distinct places. */
    public int size() {
        return codes.length;
    }

    /** The number of sites, repeats included. */
    public int rows() {
        return rows;
    }

    /** The diagonal of the bounding box. */
    public double extent() {
        return extent;
    }

    public Coordinate centre() {
        return centre;
    }

    /** About how many squares of this side hold a site. */
    public double occupied(double side) {
        double level = Math.max(0, Math.min(BITS, Math.log(side / extent * GRID) / Math.log(2)));
        int below = (int) level;
        return occupied[below] * Math.pow((double) occupied[below + 1] / occupied[below], level - below);
    }

    /** The side of the squares of which about so many hold a site. */
    public double sideFor(double count) {
        int level = 0;
        while (level < BITS && occupied[level + 1] >= count) {
            level++;
        }
        double fall = Math.log((double) occupied[level] / occupied[level + 1]);
        double share = fall > 0 ? Math.max(0, Math.min(1, Math.log(occupied[level] / count) / fall)) : 0;
        return extent / GRID * StrictMath.pow(2, level + share);
    }

    /** The places in the unit frame: about the centre, in extents. */
    public Sites inUnitFrame() {
        double[] x = new double[codes.length];
        double[] y = new double[codes.length];
        Arrays.setAll(x, i -> gather(codes[i]));
        Arrays.setAll(y, i -> gather(codes[i] >> 1));
        return new Sites(x, y);
    }

    public Sites fromUnitFrame(Sites unit) {
        return new Sites(
                Vectors.map(unit.x(), x -> centre.x + extent * x), Vectors.map(unit.y(), y -> centre.y + extent * y));
    }

    /** In the unit frame, one place for each grid square no larger than {@code side}. */
    public Coordinate[] thinned(double side) {
        int shift = 2 * Math.min(BITS, Math.getExponent(side * GRID));
        return IntStream.range(0, codes.length)
                .filter(i -> i == 0 || codes[i] >> shift != codes[i - 1] >> shift)
                .mapToObj(i -> new Coordinate(gather(codes[i]), gather(codes[i] >> 1)))
                .toArray(Coordinate[]::new);
    }

    /** The convex hull, in the unit frame. A place that both neighbouring strips pass above and below is not on it. */
    public Geometry hull() {
        Sites unit = inUnitFrame();
        int strips = 1024;
        double[] low = Vectors.filled(strips + 3, Double.POSITIVE_INFINITY);
        double[] high = Vectors.filled(strips + 3, Double.NEGATIVE_INFINITY);
        IntUnaryOperator strip = i -> 1 + (int) ((unit.x()[i] + 0.5) * strips);
        for (int i = 0; i < codes.length; i++) {
            int k = strip.applyAsInt(i);
            low[k] = Math.min(low[k], unit.y()[i]);
            high[k] = Math.max(high[k], unit.y()[i]);
        }
        Coordinate[] outer = IntStream.range(0, codes.length)
                .filter(i -> {
                    int k = strip.applyAsInt(i);
                    return unit.y()[i] <= Math.max(low[k - 1], low[k + 1])
                            || unit.y()[i] >= Math.min(high[k - 1], high[k + 1]);
                })
                .mapToObj(i -> new Coordinate(unit.x()[i], unit.y()[i]))
                .toArray(Coordinate[]::new);
        return new ConvexHull(outer, new GeometryFactory()).getConvexHull();
    }

    /** The convex hull, grown by a margin. */
    public Geometry hullWith(double margin) {
        return AffineTransformation.scaleInstance(extent, extent)
                .translate(centre.x, centre.y)
                .transform(hull().buffer(margin / extent));
    }

    /** Snaps a coordinate in [-0.5, 0.5] to the grid and spreads its bits over the even positions. */
    private static long spread(double coordinate) {
        long bits = Math.round((coordinate + 0.5) * GRID);
        bits = (bits | bits << 16) & 0x0000FFFF0000FFFFL;
        bits = (bits | bits << 8) & 0x00FF00FF00FF00FFL;
        bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0FL;
        bits = (bits | bits << 2) & 0x3333333333333333L;
        return (bits | bits << 1) & 0x5555555555555555L;
    }

    private static double gather(long code) {
        long bits = code & 0x5555555555555555L;
        bits = (bits | bits >> 1) & 0x3333333333333333L;
        bits = (bits | bits >> 2) & 0x0F0F0F0F0F0F0F0FL;
        bits = (bits | bits >> 4) & 0x00FF00FF00FF00FFL;
        bits = (bits | bits >> 8) & 0x0000FFFF0000FFFFL;
        return ((bits | bits >> 16) & 0xFFFFFFFFL) / GRID - 0.5;
    }
}
