package org.posterra.families;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;

/** When a response has so many zeros that a family with a part for them is worth trying. */
final class Zeros {
    private static final double LEAST_SHARE = 0.1;
    private static final int FEWEST_EACH = 15;

    /** After every other family that is tried. */
    static final int SUITABILITY = Family.RESERVE + 1;

    private Zeros() {}

    private static long count(Response response, DoublePredicate test) {
        return Arrays.stream(response.values()).filter(test).count();
    }

    static boolean areMany(Response response) {
        long zeros = count(response, value -> value == 0);
        return response.least() == 0
                && zeros >= Math.max(FEWEST_EACH, LEAST_SHARE * response.size())
                && response.size() - zeros >= FEWEST_EACH;
    }

    /** Among small counts, zeros are what any family expects. They are in excess if they stand apart from the rest. */
    static boolean areInExcess(Response response) {
        return response.isCountsUpTo(Double.POSITIVE_INFINITY)
                && areMany(response)
                && count(response, value -> value == 0) > 3 * count(response, value -> value == 1)
                && count(response, value -> value > 2) > count(response, value -> value == 1 || value == 2);
    }
}
