package org.posterra.space.nearness;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.space.Graph;
import org.posterra.space.Sites;

/** Neighbours by distance between sites. */
public final class Proximity {
    /** More neighbours than this make a precision matrix nearly dense. */
    public static final int MOST_NEIGHBOURS = 500;

    /** Distances this close count as equal, so that rounding cannot break a tie on a lattice. */
    private static final double TIE = 1 + 1e-9;

    private final Sites sites;
    private final SiteIndex index;

    public Proximity(Sites sites) {
        this.sites = sites;
        this.index = new SiteIndex(sites);
    }

    /** Links the sites no further apart than a distance. */
    public Graph within(double distance, Progress progress) {
        return link(i -> distance, progress);
    }

    /** Links each site to its k nearest and to any as near as the last. A link that one end chooses goes both ways. */
    public Graph nearest(int k, Progress progress) {
        return link(
                i -> {
                    SiteIndex.Search search = index.search(k + 1).at(sites.x()[i], sites.y()[i]);
                    return Math.sqrt(search.squaredDistance(search.size() - 1));
                },
                progress);
    }

    private Graph link(IntToDoubleFunction radius, Progress progress) {
        List<int[]> chosen = Parallel.map(sites.size(), i -> {
            progress.checkCancelled();
            int[] near = around(i, radius.applyAsDouble(i));
            if (near.length > MOST_NEIGHBOURS) {
                throw new InputException(
                        "One place would have " + near.length + " neighbours; the limit is " + MOST_NEIGHBOURS
                                + ". Use a shorter --distance or a smaller --nearest, and merge features that coincide.");
            }
            return near;
        });
        SparsePattern.Builder links = new SparsePattern.Builder(sites.size());
        IntStream.range(0, sites.size())
                .forEach(i -> Arrays.stream(chosen.get(i)).forEach(j -> links.add(i, j)));
        return new Graph(links.build());
    }

    private int[] around(int i, double radius) {
        return Arrays.stream(index.within(sites.x()[i], sites.y()[i], radius * TIE))
                .filter(j -> j != i)
                .toArray();
    }
}
