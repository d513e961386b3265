package org.posterra.model.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.posterra.core.Internal;

/** Finds numbers such as -9999 that stand for "missing" although nothing declares them so. */
@Internal
public final class MissingCodes {
    /** The ends of the integer types, and netCDF's fill value for shorts. */
    private static final Set<Double> TYPE_LIMITS = Set.of(
            -128.0, 255.0, -32768.0, -32767.0, 32767.0, 65535.0, -0x1p31, 1 - 0x1p31, 0x1p31 - 1, 0x1p31, 0x1p32 - 1);

    private static final Pattern NINES = Pattern.compile("-?(9{2,}(\\.9+)?|9{2,}[678]|8{3,}|7{3,})");
    private static final double HUGE = 1e18;
    private static final int MOST_AT_AN_END = 3;

    /** How many times the range of the other values lies between them and a code. */
    private static final double GAP_OF_USUAL_CODE = 2;

    private static final double GAP_OF_ANY_VALUE = 10;
    private static final int FEWEST_OTHERS = 5;

    private MissingCodes() {}

    /** The suspect values among some numbers, of which NaN are passed over. */
    public static List<Double> in(double[] numbers) {
        double[] sorted = Arrays.stream(numbers).filter(Double::isFinite).toArray();
        Arrays.sort(sorted);
        int from = 0;
        int to = sorted.length;
        // Codes at one end must not hide those at the other, so each end is judged against a core that has none.
        int coreFrom = pastUsualCodes(sorted, 0, 1);
        int coreTo = pastUsualCodes(sorted, to - 1, -1) + 1;
        List<Double> found = new ArrayList<>();
        for (int round = 0; round < MOST_AT_AN_END && from < to; round++) {
            int next = pastRun(sorted, from, 1);
            if (isCode(sorted[from], next - from, sorted, Math.max(next, coreFrom), Math.min(to, coreTo))) {
                found.add(sorted[from]);
                from = next;
            }
            int previous = pastRun(sorted, to - 1, -1) + 1;
            if (isCode(sorted[to - 1], to - previous, sorted, Math.max(from, coreFrom), Math.min(previous, coreTo))) {
                found.add(sorted[to - 1]);
                to = previous;
            }
        }
        return found;
    }

    private static boolean isCode(double value, int count, double[] sorted, int from, int to) {
        if (to - from < FEWEST_OTHERS) {
            return false;
        }
        double range = sorted[to - 1] - sorted[from];
        double gap = Math.max(sorted[from] - value, value - sorted[to - 1]);
        if (isUsual(value)) {
            // -999 is not far from heights of 0 to 4000, but it is the only one below zero.
            boolean aloneBelowZero = value < 0 && sorted[from] > value / 2;
            return gap > Math.abs(value) / 4
                    && (gap > GAP_OF_USUAL_CODE * range || aloneBelowZero || (count > 1 && Math.abs(value) > 1000));
        }
        return count > 1
                && gap > GAP_OF_ANY_VALUE * range
                && Arrays.stream(sorted, from, to)
                                .distinct()
                                .limit(FEWEST_OTHERS)
                                .count()
                        == FEWEST_OTHERS;
    }

    private static boolean isUsual(double value) {
        return TYPE_LIMITS.contains(value)
                || Math.abs(value) >= HUGE
                || NINES.matcher(text(value)).matches();
    }

    /** A code as it was most likely typed, since a band of floats holds -99.9 only roughly. */
    public static String text(double value) {
        return value == (float) value && (value != Math.rint(value) || Math.abs(value) >= HUGE)
                ? Float.toString((float) value)
                : Column.label(value);
    }

    private static int pastUsualCodes(double[] sorted, int start, int step) {
        int at = start;
        for (int k = 0; k < MOST_AT_AN_END && at >= 0 && at < sorted.length && isUsual(sorted[at]); k++) {
            at = pastRun(sorted, at, step);
        }
        return at;
    }

    private static int pastRun(double[] sorted, int start, int step) {
        int at = start;
        while (at >= 0 && at < sorted.length && sorted[at] == sorted[start]) {
            at += step;
        }
        return at;
    }
}
