package org.posterra.space.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * Overlapping squares that cover the plane, each with the few sites from which it is best predicted, and weights that
 * pass smoothly from one to the next: a partition of unity (Wendland 2002).
 *
 * <p>The squares are the leaves of a quadtree, widened by a quarter on each side, and are split until few sites lie in
 * them. A patch has those sites, and fills up with the others of least d^2 / s, where d is a site's distance and s its
 * spacing in the maximin order. So it sees every site close by and a thinning few far off. In a gap, a third are those of
 * least d / s instead, which lie on all its sides.
 */
final class Patches {
    private static final double OVERLAP = 0.25;
    private static final int DEEPEST = 28;

    /** Not a round number, so that the sites of a regular grid do not lie on the edges of squares. */
    private static final double ROOT_IN_EXTENTS = 0.6180339887;

    private final Sites sites;
    private final int each;
    private final double[] spacing;
    private final List<SiteIndex> levels = new ArrayList<>();
    private final List<Square> leaves = new ArrayList<>();
    private final Square root;

    /** A square of the tree. A leaf has no children, and a number. */
    record Square(double x, double y, double half, List<Square> children, int number, int[] inside) {
        double reach() {
            return half * (1 + 2 * OVERLAP);
        }

        /** One in the middle, a half on the edge, and zero where the widened square ends. */
        double weight(double atX, double atY) {
            return fade(Math.abs(atX - x)) * fade(Math.abs(atY - y));
        }

        private double fade(double distance) {
            double t = Math.max(0, Math.min(1, (reach() - distance) / (4 * OVERLAP * half)));
            return t * t * (3 - 2 * t);
        }
    }

    /** The sites must be in the maximin order. Each patch gets {@code each} of them, or all if there are fewer. */
    Patches(Sites sites, int each) {
        this.sites = sites;
        this.each = Math.min(each, sites.size());
        spacing = new double[sites.size()];
        spacing[0] = sites.extent();
        for (int to = sites.size(); to > 1; to /= 4) {
            SiteIndex index = new SiteIndex(sites.first(to));
            SiteIndex.Search search = index.search(1);
            for (int i = Math.max(1, to / 4); i < to; i++) {
                spacing[i] =
                        Math.sqrt(search.before(i, sites.x()[i], sites.y()[i]).squaredDistance(0));
            }
            if (to > each / 2 || levels.isEmpty()) {
                levels.add(index);
            }
        }
        Coordinate centre = sites.envelope().centre();
        double half = ROOT_IN_EXTENTS * sites.extent();
        root = grow(
                centre.x + half / 97,
                centre.y + half / 89,
                half,
                IntStream.range(0, sites.size()).toArray(),
                0);
    }

    private Square grow(double x, double y, double half, int[] near, int depth) {
        double reach = half * (1 + 2 * OVERLAP);
        int[] inside = Arrays.stream(near)
                .filter(i -> Math.abs(sites.x()[i] - x) < reach && Math.abs(sites.y()[i] - y) < reach)
                .toArray();
        if (inside.length <= each / 3 || each == sites.size() || depth == DEEPEST) {
            leaves.add(new Square(x, y, half, List.of(), leaves.size(), inside));
            return leaves.get(leaves.size() - 1);
        }
        List<Square> children = new ArrayList<>();
        for (int k = 0; k < 4; k++) {
            children.add(grow(x + (k % 2 - 0.5) * half, y + (k < 2 ? -0.5 : 0.5) * half, half / 2, inside, depth + 1));
        }
        return new Square(x, y, half, children, -1, new int[0]);
    }

    List<Square> leaves() {
        return leaves;
    }

    /** A place beyond the tree has the weights of the nearest place within it. */
    double clampX(double x) {
        return Math.max(root.x - root.half, Math.min(root.x + root.half, x));
    }

    double clampY(double y) {
        return Math.max(root.y - root.half, Math.min(root.y + root.half, y));
    }

    /** Adds the patches that come within {@code slack} of a place in both coordinates, always in the same order. */
    void near(double x, double y, double slack, List<Square> found) {
        visit(root, x, y, slack, found);
    }

    private static void visit(Square square, double x, double y, double slack, List<Square> found) {
        if (Math.abs(x - square.x) < square.reach() + slack && Math.abs(y - square.y) < square.reach() + slack) {
            if (square.number >= 0) {
                found.add(square);
            }
            for (int k = 0; k < square.children.size(); k++) {
                visit(square.children.get(k), x, y, slack, found);
            }
        }
    }

    /** The sites of a patch, ascending. */
    int[] sitesOf(Square leaf) {
        long[] byNearness = new long[leaf.inside.length + levels.size() * each];
        long[] byStanding = new long[byNearness.length];
        int count = 0;
        for (int i : leaf.inside) {
            byNearness[count] = i;
            byStanding[count++] = i;
        }
        for (SiteIndex level : levels) {
            SiteIndex.Search search = level.search(each).at(leaf.x, leaf.y);
            for (int rank = 0; rank < search.size(); rank++) {
                int i = search.site(rank);
                double square = search.squaredDistance(rank) + leaf.half * leaf.half;
                byNearness[count] = ranked(square / (spacing[i] * spacing[0]), i);
                byStanding[count++] = ranked(square / (spacing[i] * spacing[i]), i);
            }
        }
        int[] chosen = new int[each];
        // Only a square in a gap needs to look far, and each far site makes the covariances dearer.
        int local = leaf.inside.length < each / 6 ? 2 * each / 3 : each;
        fill(chosen, 0, local, Arrays.copyOf(byNearness, count));
        fill(chosen, local, each, Arrays.copyOf(byStanding, count));
        return chosen;
    }

    /** Sorts by cost, and holds the site in its lower half. */
    private static long ranked(double cost, int site) {
        return (long) Float.floatToIntBits((float) cost) << Integer.SIZE | site;
    }

    /** Extends the ascending sites from one length to another, with the cheapest that they lack. */
    private static void fill(int[] chosen, int from, int to, long[] ranked) {
        Arrays.sort(ranked);
        for (int k = 0, size = from; size < to; k++) {
            int place = -1 - Arrays.binarySearch(chosen, 0, size, (int) ranked[k]);
            if (place >= 0) {
                System.arraycopy(chosen, place, chosen, place + 1, size++ - place);
                chosen[place] = (int) ranked[k];
            }
        }
    }
}
