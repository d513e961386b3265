package org.posterra.space.nearness;

import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * A balanced k-d tree of sites in plain arrays. It is searched once for every cell of a map, for which the boxed
 * results of JTS's indexes are too slow. Safe for several threads.
 */
public final class SiteIndex {
    private static final int LEAF = 8;

    private final int[] site;
    private final boolean[] splitsX;
    private final double[] x;
    private final double[] y;

    public SiteIndex(Sites sites) {
        site = IntStream.range(0, sites.size()).toArray();
        splitsX = new boolean[site.length];
        build(sites, 0, site.length);
        x = Vectors.select(sites.x(), site);
        y = Vectors.select(sites.y(), site);
    }

    private void build(Sites sites, int from, int to) {
        if (to - from > LEAF) {
            Envelope box = new Envelope();
            for (int k = from; k < to; k++) {
                box.expandToInclude(sites.x()[site[k]], sites.y()[site[k]]);
            }
            int middle = (from + to) >>> 1;
            splitsX[middle] = box.getWidth() >= box.getHeight();
            select(splitsX[middle] ? sites.x() : sites.y(), from, to - 1, middle);
            build(sites, from, middle);
            build(sites, middle + 1, to);
        }
    }

    /** Hoare's selection: afterwards nothing before {@code rank} is greater than it, and nothing after it is less. */
    private void select(double[] along, int first, int last, int rank) {
        int low = first;
        int high = last;
        while (low < high) {
            double pivot = along[site[low + (int) (0.618 * (high - low))]];
            int i = low;
            int j = high;
            while (i <= j) {
                while (along[site[i]] < pivot) {
                    i++;
                }
                while (along[site[j]] > pivot) {
                    j--;
                }
                if (i <= j) {
                    int swapped = site[i];
                    site[i++] = site[j];
                    site[j--] = swapped;
                }
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
    }

    /** The sites no further than a radius from a place, ascending. */
    public int[] within(double atX, double atY, double radius) {
        IntStream.Builder found = IntStream.builder();
        collect(0, site.length, atX, atY, radius, found);
        return found.build().sorted().toArray();
    }

    private void collect(int from, int to, double atX, double atY, double radius, IntStream.Builder found) {
        int middle = (from + to) >>> 1;
        boolean leaf = to - from <= LEAF;
        for (int k = leaf ? from : middle; k < (leaf ? to : middle + 1); k++) {
            if (square(k, atX, atY) <= radius * radius) {
                found.add(site[k]);
            }
        }
        if (!leaf) {
            double gap = splitsX[middle] ? atX - x[middle] : atY - y[middle];
            if (gap <= radius) {
                collect(from, middle, atX, atY, radius, found);
            }
            if (gap >= -radius) {
                collect(middle + 1, to, atX, atY, radius, found);
            }
        }
    }

    private double square(int k, double atX, double atY) {
        return (x[k] - atX) * (x[k] - atX) + (y[k] - atY) * (y[k] - atY);
    }

    /** A search for so many nearest sites, or all if there are fewer. One serves one thread. */
    public Search search(int count) {
        return new Search(Math.min(count, site.length));
    }

    /** The nearest sites to the place last asked about, nearest first; of equally near ones, the lowest first. */
    public final class Search {
        private final int[] found;
        private final double[] squares;
        private int size;
        private int limit;

        private Search(int count) {
            found = new int[count];
            squares = new double[count];
        }

        public Search at(double atX, double atY) {
            return before(site.length, atX, atY);
        }

        /** The nearest among the sites whose numbers are below a limit. */
        public Search before(int end, double atX, double atY) {
            limit = end;
            size = 0;
            visit(0, site.length, atX, atY);
            return this;
        }

        public int size() {
            return size;
        }

        public int site(int rank) {
            return found[rank];
        }

        public double squaredDistance(int rank) {
            return squares[rank];
        }

        private void visit(int from, int to, double atX, double atY) {
            if (to - from <= LEAF) {
                for (int k = from; k < to; k++) {
                    offer(site[k], square(k, atX, atY));
                }
                return;
            }
            int middle = (from + to) >>> 1;
            double gap = splitsX[middle] ? atX - x[middle] : atY - y[middle];
            visit(gap < 0 ? from : middle + 1, gap < 0 ? middle : to, atX, atY);
            if (size < found.length || gap * gap <= squares[size - 1]) {
                offer(site[middle], square(middle, atX, atY));
                visit(gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, atX, atY);
            }
        }

        private boolean precedes(int candidate, double square, int rank) {
            return square < squares[rank] || (square == squares[rank] && candidate < found[rank]);
        }

        private void offer(int candidate, double square) {
            if (candidate < limit && (size < found.length || precedes(candidate, square, size - 1))) {
                int rank = size < found.length ? size++ : size - 1;
                for (; rank > 0 && precedes(candidate, square, rank - 1); rank--) {
                    found[rank] = found[rank - 1];
                    squares[rank] = squares[rank - 1];
                }
                found[rank] = candidate;
                squares[rank] = square;
            }
        }
    }
}
