package org.posterra.model.risksets;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.model.family.Times;
import org.posterra.numeric.Vectors;

/** Who is under observation at each time when an event happens: those who entered before it and left no earlier. */
public final class RiskSets {
    private final double[] logTimes;
    private final double[] events;
    private final int[] entered;
    private final int[] left;

    /** The times must be exact or right-censored. */
    public RiskSets(Times times) {
        logTimes = IntStream.range(0, times.size())
                .filter(times::isExact)
                .mapToDouble(row -> Math.log(times.left()[row]))
                .sorted()
                .distinct()
                .toArray();
        entered = Arrays.stream(times.entry())
                .mapToInt(time -> count(logTimes, Math.log(time)))
                .toArray();
        left = Arrays.stream(times.left())
                .mapToInt(time -> count(logTimes, Math.log(time)))
                .toArray();
        events = new double[logTimes.length];
        IntStream.range(0, times.size()).filter(times::isExact).forEach(row -> events[left[row] - 1]++);
    }

    /** How many of the ascending values are no greater than one. */
    public static int count(double[] ascending, double value) {
        int found = Arrays.binarySearch(ascending, value);
        return found < 0 ? -found - 1 : found + 1;
    }

    /** The logarithms of the distinct event times, ascending. */
    public double[] logTimes() {
        return logTimes;
    }

    /** The number of events at each of those times. */
    public double[] events() {
        return events;
    }

    /** At each event time, the sum of one value a row over those at risk. */
    public double[] overRows(double[] values) {
        double[] change = new double[events.length + 1];
        for (int row = 0; row < values.length; row++) {
            if (left[row] > entered[row]) {
                change[left[row]] += values[row];
                change[entered[row]] -= values[row];
            }
        }
        double[] sums = new double[events.length];
        double sum = 0;
        for (int k = events.length - 1; k >= 0; k--) {
            sum += change[k + 1];
            sums[k] = sum;
        }
        return sums;
    }

    /** For each row, the sum of one value an event time over the times when it is at risk. */
    public double[] overTimes(double[] values) {
        double[] before = Vectors.join(new double[1], Vectors.cumulative(values));
        return IntStream.range(0, left.length)
                .mapToDouble(row -> before[left[row]] - before[entered[row]])
                .toArray();
    }
}
