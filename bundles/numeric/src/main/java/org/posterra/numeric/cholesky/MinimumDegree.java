package org.posterra.numeric.cholesky;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fill-reducing order by approximate minimum degree on the quotient graph, with supervariables and aggressive
 * absorption (Amestoy, Davis and Duff 1996). Very dense rows, such as an intercept's, are set aside and ordered last.
 *
 * <p>An eliminated variable becomes an element, which stands for the clique of the variables it was joined to.
 */
final class MinimumDegree {
    private static final int[] NONE = {};

    private final int size;
    /** The variables from this one on count towards degrees, but are never eliminated. */
    private final int pivots;
    /** For a variable, the variables it is directly joined to; for an element, its clique. */
    private final int[][] variables;

    private final int[][] elements;
    /** How many original variables a supervariable stands for; zero once merged, eliminated or set aside. */
    private final int[] weight;
    /** For a variable, a bound on its external degree; for an element, its clique's weight, or -1 once absorbed. */
    private final int[] degree;

    private final int[] nextMember;
    private final int[] lastMember;
    private final int[] inClique;
    private final int[] outside;
    private final int[] outsideFor;
    private final int[] scratch;
    private final DegreeQueue queue;
    private int remaining;

    private MinimumDegree(int[][] neighbours, int pivots) {
        size = neighbours.length;
        this.pivots = pivots;
        variables = neighbours.clone();
        elements = new int[size][];
        Arrays.fill(elements, NONE);
        weight = new int[size];
        degree = new int[size];
        nextMember = filled(size);
        lastMember = IntStream.range(0, size).toArray();
        inClique = filled(size);
        outside = new int[size];
        outsideFor = filled(size);
        scratch = new int[size + 1];
        queue = new DegreeQueue(size);
    }

    /** The original index of each pivot, in elimination order. */
    static int[] order(int[][] neighbours) {
        int[] order = new int[neighbours.length];
        MinimumDegree search = new MinimumDegree(neighbours, order.length);
        int last = order.length;
        for (int i = order.length - 1; i >= 0; i--) {
            if (isDense(neighbours, i)) {
                order[--last] = i;
            } else {
                search.weight[i] = 1;
            }
        }
        search.remaining = last;
        search.run(order, last);
        return order;
    }

    /** These nodes in elimination order, when all their other neighbours are eliminated later. */
    static int[] orderPart(int[][] neighbours, int[] nodes) {
        int[] local = filled(neighbours.length);
        for (int v = 0; v < nodes.length; v++) {
            local[nodes[v]] = v;
        }
        int size = nodes.length;
        int[][] lists = new int[size][];
        for (int v = 0; v < nodes.length; v++) {
            int[] list = neighbours[nodes[v]].clone();
            for (int k = 0; k < list.length; k++) {
                if (local[list[k]] < 0) {
                    local[list[k]] = size++;
                }
                list[k] = local[list[k]];
            }
            Arrays.sort(list);
            lists[v] = list;
        }
        lists = Arrays.copyOf(lists, size);
        Arrays.fill(lists, nodes.length, size, NONE);
        MinimumDegree search = new MinimumDegree(lists, nodes.length);
        Arrays.fill(search.weight, 1);
        search.remaining = size;
        int[] order = new int[nodes.length];
        search.run(order, order.length);
        Arrays.setAll(order, k -> nodes[order[k]]);
        return order;
    }

    static boolean isDense(int[][] neighbours, int node) {
        return neighbours[node].length > Math.max(64, 4 * Math.sqrt(neighbours.length));
    }

    private void run(int[] order, int last) {
        for (int i = 0; i < pivots; i++) {
            if (weight[i] > 0) {
                for (int j : variables[i]) {
                    degree[i] += weight[j];
                }
                queue.add(i, degree[i]);
            }
        }
        int done = 0;
        while (done < last) {
            int pivot = queue.removeSmallest();
            eliminate(pivot);
            for (int member = pivot; member >= 0; member = nextMember[member]) {
                order[done++] = member;
            }
        }
    }

    private void eliminate(int pivot) {
        remaining -= weight[pivot];
        weight[pivot] = 0;
        int[] clique = formClique(pivot);
        int cliqueWeight = 0;
        for (int i : clique) {
            if (i < pivots) {
                queue.remove(i);
            }
            cliqueWeight += weight[i];
            // outside[e] ends as the weight of e's clique that is not in the pivot's.
            for (int e : elements[i]) {
                if (outsideFor[e] != pivot) {
                    outsideFor[e] = pivot;
                    outside[e] = degree[e];
                }
                outside[e] -= weight[i];
            }
        }
        long[] byHash = new long[clique.length];
        for (int k = 0; k < clique.length; k++) {
            int i = clique[k];
            prune(i, pivot);
            byHash[k] = (long) (31 * sum(variables[i]) + sum(elements[i])) << 32 | i;
        }
        mergeTwins(byHash);
        for (int i : clique) {
            if (weight[i] > 0 && i < pivots) {
                degree[i] = Math.min(degree[i] + cliqueWeight, remaining) - weight[i];
                queue.add(i, degree[i]);
            }
        }
        variables[pivot] = clique;
        degree[pivot] = cliqueWeight;
    }

    /** The live variables that the pivot reaches directly or through its elements, which it absorbs. */
    private int[] formClique(int pivot) {
        int count = gather(variables[pivot], pivot, 0);
        for (int e : elements[pivot]) {
            count = gather(variables[e], pivot, count);
            absorb(e);
        }
        elements[pivot] = NONE;
        return Arrays.copyOf(scratch, count);
    }

    private int gather(int[] candidates, int pivot, int from) {
        int count = from;
        for (int i : candidates) {
            if (weight[i] > 0 && inClique[i] != pivot) {
                inClique[i] = pivot;
                scratch[count++] = i;
            }
        }
        return count;
    }

    private void absorb(int element) {
        variables[element] = NONE;
        degree[element] = -1;
    }

    /** Drops from i's lists what the new element covers, and leaves i's degree outside the new clique. */
    private void prune(int i, int pivot) {
        long external = 0;
        int count = 0;
        for (int e : elements[i]) {
            if (degree[e] >= 0 && outside[e] > 0) {
                external += outside[e];
                scratch[count++] = e;
            } else {
                absorb(e);
            }
        }
        scratch[count++] = pivot;
        elements[i] = Arrays.copyOf(scratch, count);
        count = 0;
        for (int j : variables[i]) {
            if (weight[j] > 0 && inClique[j] != pivot) {
                external += weight[j];
                scratch[count++] = j;
            }
        }
        variables[i] = Arrays.copyOf(scratch, count);
        degree[i] = (int) Math.min(degree[i], external);
    }

    /** Merges variables with the same neighbours. Lists keep their order through pruning, so equal sets are equal. */
    private void mergeTwins(long[] byHash) {
        Arrays.sort(byHash);
        for (int a = 0; a < byHash.length; a++) {
            // Within a hash the indices ascend, so i is a pivot if j is.
            int i = (int) byHash[a];
            for (int b = a + 1; weight[i] > 0 && b < byHash.length && byHash[b] >> 32 == byHash[a] >> 32; b++) {
                int j = (int) byHash[b];
                if (weight[j] > 0
                        && j < pivots
                        && Arrays.equals(variables[i], variables[j])
                        && Arrays.equals(elements[i], elements[j])) {
                    weight[i] += weight[j];
                    weight[j] = 0;
                    nextMember[lastMember[i]] = j;
                    lastMember[i] = lastMember[j];
                }
            }
        }
    }

    private static int sum(int[] values) {
        int sum = 0;
        for (int value : values) {
            sum += value;
        }
        return sum;
    }

    static int[] filled(int size) {
        int[] array = new int[size];
        Arrays.fill(array, -1);
        return array;
    }

    /** Doubly linked lists of the variables of each degree. */
    private static final class DegreeQueue {
        private final int[] head;
        private final int[] next;
        private final int[] previous;
        private final int[] bucket;
        private int smallest;

        DegreeQueue(int size) {
            head = filled(size + 1);
            next = new int[size];
            previous = new int[size];
            bucket = new int[size];
        }

        void add(int i, int degree) {
            bucket[i] = degree;
            previous[i] = -1;
            next[i] = head[degree];
            if (next[i] >= 0) {
                previous[next[i]] = i;
            }
            head[degree] = i;
            smallest = Math.min(smallest, degree);
        }

        void remove(int i) {
            if (next[i] >= 0) {
                previous[next[i]] = previous[i];
            }
            if (previous[i] >= 0) {
                next[previous[i]] = next[i];
            } else {
                head[bucket[i]] = next[i];
            }
        }

        int removeSmallest() {
            while (head[smallest] < 0) {
                smallest++;
            }
            int i = head[smallest];
            remove(i);
            return i;
        }
    }
}
