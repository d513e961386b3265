package org.posterra.space.covariance;

import java.util.Arrays;
import java.util.PriorityQueue;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;
import org.posterra.space.nearness.SnappedSites;

/**
 * Distinct sites from coarse to fine: each is the one furthest from all before it (Guinness 2018). Any leading part is
 * then spread evenly over the whole.
 *
 * @param unit the sites in their unit frame, where distances are exact and ties stay ties
 * @param sites the same in the working frame
 */
record Maximin(Sites unit, Sites sites) {
    static Maximin of(SnappedSites snapped) {
        Sites all = snapped.inUnitFrame();
        Sites unit = all.select(order(all));
        return new Maximin(unit, snapped.fromUnitFrame(unit));
    }

    private record Candidate(double square, int site) implements Comparable<Candidate> {
        @Override
        public int compareTo(Candidate other) {
            return square == other.square ? Integer.compare(site, other.site) : Double.compare(other.square, square);
        }
    }

    /** Distances only shrink, so a candidate whose distance is out of date goes back into the queue. */
    private static int[] order(Sites all) {
        SiteIndex index = new SiteIndex(all);
        int first = index.search(1).at(0, 0).site(0);
        double[] squares = new double[all.size()];
        PriorityQueue<Candidate> queue = new PriorityQueue<>();
        for (int i = 0; i < squares.length; i++) {
            squares[i] = all.square(i, all.x()[first], all.y()[first]);
            if (i != first) {
                queue.add(new Candidate(squares[i], i));
            }
        }
        int[] order = new int[squares.length];
        order[0] = first;
        for (int count = 1; count < order.length; ) {
            Candidate next = queue.remove();
            if (next.square > squares[next.site]) {
                queue.add(new Candidate(squares[next.site], next.site));
                continue;
            }
            order[count++] = next.site;
            double x = all.x()[next.site];
            double y = all.y()[next.site];
            for (int i : index.within(x, y, Math.sqrt(next.square))) {
                squares[i] = Math.min(squares[i], all.square(i, x, y));
            }
        }
        return order;
    }

    /** For each site in turn, its {@code count} nearest among those before it, nearest first; -1 where there are too few. */
    int[] parents(int count) {
        int[] parents = new int[unit.size() * count];
        Arrays.fill(parents, -1);
        for (int from = 1; from < unit.size(); from *= 2) {
            int to = Math.min(unit.size(), 2 * from);
            SiteIndex.Search search = new SiteIndex(unit.first(to)).search(count);
            for (int i = from; i < to; i++) {
                search.before(i, unit.x()[i], unit.y()[i]);
                for (int rank = 0; rank < search.size(); rank++) {
                    parents[i * count + rank] = search.site(rank);
                }
            }
        }
        return parents;
    }
}
