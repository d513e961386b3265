package org.posterra.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.numeric.Variates;
import org.posterra.space.Sites;

/** Deals observations into folds, numbered from zero. */
public final class Folds {
    private Folds() {}

    /** At random, in folds whose sizes differ by one at most. */
    public static int[] random(int size, int folds, long seed) {
        if (size < folds) {
            throw new InputException(
                    "There are " + folds + " folds but only " + size + " features to leave out. Use fewer --folds.");
        }
        int[] fold = IntStream.range(0, size).map(i -> i % folds).toArray();
        Variates.shuffle(fold, new SplittableRandom(seed));
        return fold;
    }

    /** By square blocks, so that a feature is predicted without its close neighbours. Each block joins the smallest fold. */
    public static int[] blocks(Sites sites, double side, int folds, long seed) {
        Envelope box = sites.envelope();
        Map<List<Long>, List<Integer>> members = new TreeMap<>(
                Comparator.<List<Long>, Long>comparing(cell -> cell.get(0)).thenComparing(cell -> cell.get(1)));
        for (int i = 0; i < sites.size(); i++) {
            List<Long> cell = List.of(
                    (long) ((sites.x()[i] - box.getMinX()) / side), (long) ((sites.y()[i] - box.getMinY()) / side));
            members.computeIfAbsent(cell, key -> new ArrayList<>()).add(i);
        }
        if (members.size() < folds) {
            throw new InputException("Blocks of " + Words.number(side) + " leave only " + members.size()
                    + " with data, too few for " + folds + " folds. Use a smaller --block-size or fewer --folds.");
        }
        return deal(List.copyOf(members.values()), sites.size(), folds, seed);
    }

    /** By whole stations or areas, so that each is predicted with none of its own rows. */
    public static int[] places(int[] place, int folds, long seed) {
        Map<Integer, List<Integer>> members = IntStream.range(0, place.length)
                .boxed()
                .collect(Collectors.groupingBy(i -> place[i], TreeMap::new, Collectors.toList()));
        if (members.size() < folds) {
            throw new InputException("There are " + folds + " folds but only " + members.size()
                    + " stations to leave out. Use fewer --folds.");
        }
        return deal(List.copyOf(members.values()), place.length, folds, seed);
    }

    /** One for each of the last periods that have data, in their order, and -1 for the rows before them. By default up to five. */
    public static int[] last(double[] period, OptionalInt folds) {
        double[] distinct = Arrays.stream(period).distinct().sorted().toArray();
        int count = folds.orElse(Math.max(1, Math.min(5, distinct.length / 3)));
        if (distinct.length - count < 2) {
            throw new InputException(
                    "The data have " + distinct.length + " periods, and at least two must come before the " + count
                            + " left out. Use fewer --folds, or another --scheme.");
        }
        return Arrays.stream(period)
                .mapToInt(own -> Math.max(-1, Arrays.binarySearch(distinct, own) - (distinct.length - count)))
                .toArray();
    }

    private static int[] deal(List<List<Integer>> groups, int size, int folds, long seed) {
        int[] order = IntStream.range(0, groups.size()).toArray();
        Variates.shuffle(order, new SplittableRandom(seed));
        int[] fold = new int[size];
        int[] sizes = new int[folds];
        for (int group : order) {
            int smallest = IntStream.range(0, folds).reduce(0, (a, b) -> sizes[b] < sizes[a] ? b : a);
            groups.get(group).forEach(i -> fold[i] = smallest);
            sizes[smallest] += groups.get(group).size();
        }
        return fold;
    }
}
