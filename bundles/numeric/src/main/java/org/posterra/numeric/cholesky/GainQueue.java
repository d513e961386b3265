package org.posterra.numeric.cholesky;

/** A binary heap of nodes with the largest gain first. The caller owns the gains, and reports each that it raises. */
final class GainQueue {
    private final int[] gain;
    private final int[] heap;
    private final int[] place;
    private int size;

    GainQueue(int[] gain) {
        this.gain = gain;
        heap = new int[gain.length];
        place = new int[gain.length];
    }

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        size = 0;
    }

    void add(int node) {
        place[node] = size++;
        raise(node);
    }

    void raise(int node) {
        int at = place[node];
        while (at > 0 && gain[heap[(at - 1) / 2]] < gain[node]) {
            put(heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        put(node, at);
    }

    int removeBest() {
        int best = heap[0];
        int last = heap[--size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            int larger = child + 1 < size && gain[heap[child + 1]] > gain[heap[child]] ? child + 1 : child;
            if (gain[heap[larger]] <= gain[last]) {
                break;
            }
            put(heap[larger], at);
            at = larger;
        }
        put(last, at);
        return best;
    }

    private void put(int node, int at) {
        heap[at] = node;
        place[node] = at;
    }
}
