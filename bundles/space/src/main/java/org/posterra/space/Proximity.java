package org.posterra.space;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HPRtree;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.numeric.sparse.SparsePattern;

/** Neighbours by distance between sites. */
public final class Proximity {
    /** More neighbours than this make a precision matrix nearly dense. */
    public static final int MOST_NEIGHBOURS = 500;

    /** Distances this close count as equal, so that rounding cannot break a tie on a lattice. */
    private static final double TIE = 1 + 1e-9;

    private final Sites sites;
    private final HPRtree index = new HPRtree();

    public Proximity(Sites sites) {
        this.sites = sites;
        for (int i = 0; i < sites.size(); i++) {
            index.insert(new Envelope(sites.x()[i], sites.x()[i], sites.y()[i], sites.y()[i]), i);
        }
        index.build();
    }

    /** Links the sites no further apart than a distance. */
    public Graph within(double distance, Progress progress) {
        return link(i -> distance, progress);
    }

    /** Links each site to its k nearest and to any as near as the last. A link that one end chooses goes both ways. */
    public Graph nearest(int k, Progress progress) {
        double extent = sites.extent();
        return link(
                i -> {
                    for (double radius = extent / sites.size(); ; radius *= 2) {
                        double[] distances = Arrays.stream(around(i, radius))
                                .mapToDouble(j -> distance(i, j))
                                .sorted()
                                .toArray();
                        if (distances.length >= k || radius >= extent) {
                            return distances.length >= k ? distances[k - 1] : extent;
                        }
                    }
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
        Envelope box = new Envelope(sites.x()[i], sites.x()[i], sites.y()[i], sites.y()[i]);
        box.expandBy(radius * TIE);
        List<?> found = index.query(box);
        return found.stream()
                .mapToInt(Integer.class::cast)
                .filter(j -> j != i && distance(i, j) <= radius * TIE)
                .toArray();
    }

    private double distance(int i, int j) {
        return Math.hypot(sites.x()[i] - sites.x()[j], sites.y()[i] - sites.y()[j]);
    }
}
