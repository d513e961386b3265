package org.posterra.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * The pairs of observations whose joint probabilities make up the pairwise likelihood.
 *
 * @param coincident how many observations have another at the very same place; those are not paired with each other
 */
record Pairs(int[] first, int[] second, double[] distance, double radius, int coincident) {
    private static final int PARTNERS = 24;
    private static final double MOST_PAIRS = 2e7;
    private static final int PROBES = 500;
    private static final int CHUNK = 8192;

    /** Distances this close count as equal, so that rounding cannot break a tie on a lattice. */
    private static final double TIE = 1 + 1e-9;

    /** All within the radius, or so many for each site, drawn without replacement. */
    static Pairs of(Glmm glmm, OptionalDouble given, OptionalInt perSite, long seed) {
        Sites sites = glmm.sites();
        int[] place = glmm.field().distinct().of();
        SiteIndex index = new SiteIndex(sites);
        double radius = given.orElseGet(
                () -> typicalRadius(glmm.field().distinct().places(), Math.max(PARTNERS, 2 * perSite.orElse(0))));
        IntFunction<int[]> partners = i -> Arrays.stream(index.within(sites.x()[i], sites.y()[i], radius * TIE))
                .filter(j -> place[j] != place[i])
                .toArray();
        double each = probes(sites.size())
                .map(i -> partners.apply(i).length)
                .average()
                .orElse(0);
        double expected = sites.size() * Math.min(each / 2, perSite.orElse(Integer.MAX_VALUE));
        if (expected > MOST_PAIRS || each * sites.size() > 20 * MOST_PAIRS) {
            throw new InputException("A --radius of " + Words.number(radius) + " gives each site about "
                    + Math.round(each) + " partners, and the limit is " + Words.number(MOST_PAIRS)
                    + " pairs in all. Use a shorter one, or --pairs-per-site.");
        }
        Memory.require(
                100 * expected,
                "A fit with " + Words.number(expected) + " pairs",
                "use a shorter --radius, or --pairs-per-site");
        long[] keys = Parallel.seeded(sites.size(), seed, Progress.NONE, (i, random) -> {
                    int[] near = partners.apply(i);
                    if (perSite.isEmpty()) {
                        return Arrays.stream(near)
                                .filter(j -> j > i)
                                .mapToLong(j -> key(i, j))
                                .toArray();
                    }
                    Variates.shuffle(near, random);
                    return Arrays.stream(near)
                            .limit(perSite.getAsInt())
                            .mapToLong(j -> key(i, j))
                            .toArray();
                })
                .stream()
                .flatMapToLong(Arrays::stream)
                .sorted()
                .toArray();
        int[] kept = IntStream.range(0, keys.length)
                .filter(k -> k == 0 || keys[k] != keys[k - 1])
                .toArray();
        if (kept.length == 0) {
            throw new InputException("No two sites lie within the --radius of " + Words.number(radius)
                    + ", so there are no pairs. It is in metres; leave it out, or try "
                    + Words.number(typicalRadius(glmm.field().distinct().places(), PARTNERS)) + ".");
        }
        int[] first = Arrays.stream(kept).map(k -> (int) (keys[k] >> 32)).toArray();
        int[] second = Arrays.stream(kept).map(k -> (int) keys[k]).toArray();
        return new Pairs(
                first,
                second,
                IntStream.range(0, kept.length)
                        .mapToDouble(p -> sites.distance(first[p], second[p]))
                        .toArray(),
                radius,
                sites.size() - glmm.field().distinct().places().size());
    }

    private static long key(int i, int j) {
        return (long) Math.min(i, j) << 32 | Math.max(i, j);
    }

    private static IntStream probes(int size) {
        return IntStream.iterate(0, i -> i < size, i -> i + size / PROBES + 1);
    }

    /** The median distance to so many neighbours, or to half of all the places if that is fewer. */
    static double typicalRadius(Sites places, int neighbours) {
        SiteIndex.Search search = new SiteIndex(places).search(1 + Math.min(neighbours, (places.size() + 1) / 2));
        return Math.sqrt(StatUtils.percentile(
                probes(places.size())
                        .mapToDouble(
                                i -> search.at(places.x()[i], places.y()[i]).squaredDistance(search.size() - 1))
                        .toArray(),
                50));
    }

    int size() {
        return first.length;
    }

    /** Work on a run of pairs, which adds to some sums. */
    interface Task {
        void run(int from, int to, double[] sums);
    }

    /** The sums over all the runs. Those are fixed, so the threads do not matter. */
    double[] sum(int length, Task task) {
        double[] total = new double[length];
        Parallel.map((size() + CHUNK - 1) / CHUNK, chunk -> {
                    double[] sums = new double[length];
                    task.run(chunk * CHUNK, Math.min(size(), (chunk + 1) * CHUNK), sums);
                    return sums;
                })
                .forEach(sums -> Vectors.addScaled(total, 1, sums));
        return total;
    }

    List<String> warnings(int observations) {
        List<String> warnings = new ArrayList<>();
        if (coincident > 0) {
            warnings.add(
                    Words.count(coincident, "feature")
                            + " repeat the place of another. They share its value of the field, and are paired only with other places.");
        }
        BitSet paired = new BitSet();
        IntStream.concat(Arrays.stream(first), Arrays.stream(second)).forEach(paired::set);
        if (paired.cardinality() < observations) {
            warnings.add("No other site lies within " + Words.number(radius) + " of "
                    + Words.count(observations - paired.cardinality(), "feature")
                    + ". They enter the map but not the estimates; a longer --radius would pair them.");
        }
        return warnings;
    }
}
