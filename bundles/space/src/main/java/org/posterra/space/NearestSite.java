package org.posterra.space;

import java.util.Arrays;
import java.util.Comparator;
import org.locationtech.jts.geom.Coordinate;

/** The distance to the nearest of many sites, by a balanced k-d tree held in one array. */
final class NearestSite {
    private final Coordinate[] tree;

    NearestSite(Coordinate[] sites) {
        tree = sites.clone();
        split(0, tree.length, 0);
    }

    private void split(int from, int to, int axis) {
        if (to - from > 1) {
            Arrays.sort(tree, from, to, Comparator.comparingDouble(site -> axis == 0 ? site.x : site.y));
            int middle = (from + to) >>> 1;
            split(from, middle, 1 - axis);
            split(middle + 1, to, 1 - axis);
        }
    }

    /** The distance to the nearest site, or {@code limit} if none is nearer. */
    double distance(double x, double y, double limit) {
        return Math.sqrt(search(x, y, 0, tree.length, 0, limit * limit));
    }

    private double search(double x, double y, int from, int to, int axis, double bestSquare) {
        if (from >= to) {
            return bestSquare;
        }
        int middle = (from + to) >>> 1;
        double dx = x - tree[middle].x;
        double dy = y - tree[middle].y;
        double gap = axis == 0 ? dx : dy;
        double best = Math.min(bestSquare, dx * dx + dy * dy);
        best = search(x, y, gap < 0 ? from : middle + 1, gap < 0 ? middle : to, 1 - axis, best);
        return gap * gap < best
                ? search(x, y, gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, 1 - axis, best)
                : best;
    }
}
