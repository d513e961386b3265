package org.posterra.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** Which areas are neighbours. Links go both ways, and no area is its own neighbour. Immutable. */
public final class Graph {
    private final int[][] neighbours;

    /** The links are the entries off the diagonal. */
    public Graph(SparsePattern links) {
        SparseRows rows = SymmetricMatrix.zeros(links).toRows();
        neighbours = new int[links.size()][];
        Arrays.setAll(
                neighbours,
                i -> IntStream.range(rows.start(i), rows.start(i + 1))
                        .map(rows::column)
                        .filter(j -> j != i)
                        .toArray());
    }

    public int size() {
        return neighbours.length;
    }

    public int degree(int area) {
        return neighbours[area].length;
    }

    /** An area's k-th neighbour, in ascending order. */
    public int neighbour(int area, int k) {
        return neighbours[area][k];
    }

    public int links() {
        return Arrays.stream(neighbours).mapToInt(own -> own.length).sum() / 2;
    }

    /** Visits each link once, the lower area first. */
    public void forEachLink(BiConsumer<Integer, Integer> action) {
        for (int i = 0; i < size(); i++) {
            for (int j : neighbours[i]) {
                if (i < j) {
                    action.accept(i, j);
                }
            }
        }
    }

    /** The areas with no neighbour. */
    public int[] islands() {
        return IntStream.range(0, size()).filter(i -> degree(i) == 0).toArray();
    }

    /** The connected groups of two or more areas, each ascending, in the order of their first areas. */
    public List<int[]> groups() {
        List<int[]> groups = new ArrayList<>();
        boolean[] seen = new boolean[size()];
        int[] queue = new int[size()];
        for (int first = 0; first < size(); first++) {
            if (seen[first] || degree(first) == 0) {
                continue;
            }
            int count = 1;
            queue[0] = first;
            seen[first] = true;
            for (int next = 0; next < count; next++) {
                for (int j : neighbours[queue[next]]) {
                    if (!seen[j]) {
                        seen[j] = true;
                        queue[count++] = j;
                    }
                }
            }
            groups.add(Arrays.stream(queue, 0, count).sorted().toArray());
        }
        return groups;
    }

    /** The links among some areas, given ascending, which are numbered afresh. */
    public Graph among(int[] areas) {
        SparsePattern.Builder links = new SparsePattern.Builder(areas.length);
        for (int a = 0; a < areas.length; a++) {
            for (int j : neighbours[areas[a]]) {
                int b = Arrays.binarySearch(areas, j);
                if (b > a) {
                    links.add(a, b);
                }
            }
        }
        return new Graph(links.build());
    }

    /** W: one for each link, and zeros on the diagonal. */
    public SymmetricMatrix adjacency() {
        SparsePattern.Builder links = new SparsePattern.Builder(size());
        forEachLink(links::add);
        SymmetricMatrix adjacency = SymmetricMatrix.zeros(links.build());
        forEachLink((i, j) -> adjacency.add(i, j, 1));
        return adjacency;
    }
}
