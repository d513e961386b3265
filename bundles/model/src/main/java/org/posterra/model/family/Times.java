package org.posterra.model.family;

import java.util.stream.IntStream;

/**
 * Times to an event. Each lies in (left, right], or is exactly known if the two are equal.
 *
 * @param left zero if left-censored
 * @param right infinite if right-censored
 * @param entry when observation began, so that an earlier event would have gone unseen; else zero
 */
public record Times(double[] left, double[] right, double[] entry) {
    public int size() {
        return left.length;
    }

    public boolean isExact(int row) {
        return left[row] == right[row];
    }

    /** Whether the event is known to have happened. */
    public boolean hasEvent(int row) {
        return right[row] < Double.POSITIVE_INFINITY;
    }

    /** The time, the middle of its interval, or when it was censored. */
    public double typical(int row) {
        return hasEvent(row) ? (left[row] + right[row]) / 2 : left[row];
    }

    /** The logarithms of the typical times, where there is one. */
    public double[] logs() {
        return IntStream.range(0, size())
                .mapToDouble(this::typical)
                .filter(time -> time > 0)
                .map(Math::log)
                .toArray();
    }

    /** The last time at which anything was seen. */
    public double last() {
        return IntStream.range(0, size())
                .mapToDouble(row -> hasEvent(row) ? right[row] : left[row])
                .max()
                .orElseThrow();
    }
}
