package org.posterra.assess;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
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
        List<List<Integer>> blocks = List.copyOf(members.values());
        int[] order = IntStream.range(0, blocks.size()).toArray();
        Variates.shuffle(order, new SplittableRandom(seed));
        int[] fold = new int[sites.size()];
        int[] sizes = new int[folds];
        for (int block : order) {
            int smallest = IntStream.range(0, folds).reduce(0, (a, b) -> sizes[b] < sizes[a] ? b : a);
            blocks.get(block).forEach(i -> fold[i] = smallest);
            sizes[smallest] += blocks.get(block).size();
        }
        return fold;
    }
}
