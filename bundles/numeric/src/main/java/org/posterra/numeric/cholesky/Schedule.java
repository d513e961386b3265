package org.posterra.numeric.cholesky;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.posterra.core.Parallel;

/**
 * The supernodes, cut into tasks for threads: whole subtrees, which are independent, and the supernodes above them
 * (Geist and Ng 1989). It depends on the pattern alone, so sums are taken in one order on any number of threads.
 */
final class Schedule {
    /** In multiplications. Below this, about a millisecond, starting a thread gains nothing. */
    private static final double LEAST_SHARED_WORK = 4e6;

    private static final int SHARES = 24;

    /** The supernodes from {@code from} up to {@code to}. */
    record Task(int from, int to, double work) {}

    /** Runs of whole subtrees, the largest first. */
    final List<Task> subtrees = new ArrayList<>();
    /** Every other supernode, each after its children, with separate branches taking turns. */
    final int[] top;

    private final boolean[] isTop;

    /** Takes each supernode's parent, or -1, and its own work. */
    Schedule(int[] parent, double[] work) {
        double[] below = work.clone();
        double total = 0;
        for (int s = 0; s < parent.length; s++) {
            total += work[s];
            if (parent[s] >= 0) {
                below[parent[s]] += below[s];
            }
        }
        double share = total < LEAST_SHARED_WORK ? Double.POSITIVE_INFINITY : total / SHARES;
        isTop = new boolean[parent.length];
        double[] above = new double[parent.length];
        List<Integer> upper = new ArrayList<>();
        for (int s = parent.length - 1; s >= 0; s--) {
            isTop[s] = below[s] > share;
            if (isTop[s]) {
                above[s] = parent[s] < 0 ? 0 : above[parent[s]] + work[parent[s]];
                upper.add(s);
            }
        }
        upper.sort(Comparator.<Integer>comparingDouble(s -> -above[s]).thenComparingInt(s -> s));
        top = upper.stream().mapToInt(s -> s).toArray();
        int from = 0;
        double gathered = 0;
        for (int s = 0; s < parent.length; s++) {
            if (isTop[s]) {
                from = s + 1;
            } else if (parent[s] < 0 || isTop[parent[s]]) {
                gathered += below[s];
                if (gathered > share / 2 || s + 1 == parent.length || isTop[s + 1]) {
                    subtrees.add(new Task(from, s + 1, gathered));
                    from = s + 1;
                    gathered = 0;
                }
            }
        }
        subtrees.sort(Comparator.comparingDouble(task -> -task.work));
    }

    boolean isTop(int supernode) {
        return isTop[supernode];
    }

    /** Work on the supernodes from {@code from} up to {@code to}. */
    interface Step {
        void run(int from, int to);
    }

    /** Starts every task after its descendants. A step must itself await the ones that it reads. */
    void upwards(Completion completion, Step step) {
        Parallel.forEach(subtrees.size() + top.length, k -> run(k, completion, step));
    }

    /** Starts every task after its ancestors. */
    void downwards(Completion completion, Step step) {
        int tasks = subtrees.size() + top.length;
        Parallel.forEach(tasks, k -> run(k < top.length ? tasks - 1 - k : k - top.length, completion, step));
    }

    private void run(int task, Completion completion, Step step) {
        int from = task < subtrees.size() ? subtrees.get(task).from : top[task - subtrees.size()];
        int to = task < subtrees.size() ? subtrees.get(task).to : from + 1;
        try {
            step.run(from, to);
        } finally {
            completion.finish(from, to);
        }
    }
}
