package org.posterra.model.family;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;

/**
 * The observed values of the rows that enter a fit.
 *
 * @param trials all ones unless {@code trialsName} is present
 * @param offset the known part of each linear predictor
 * @param times present for a survival response, whose values are then the typical times
 */
public record Response(
        Table table,
        String name,
        double[] values,
        Optional<String> trialsName,
        double[] trials,
        double[] offset,
        Optional<Times> times) {
    /** A response that is not a time to an event. */
    public Response(
            Table table, String name, double[] values, Optional<String> trialsName, double[] trials, double[] offset) {
        this(table, name, values, trialsName, trials, offset, Optional.empty());
    }

    /** A value on the scale of the mean response. */
    public double perTrial(int row) {
        return values[row] / trials[row];
    }

    public int size() {
        return values.length;
    }

    /** Whether every value is a whole number from zero to {@code most}. */
    public boolean isCountsUpTo(double most) {
        return Arrays.stream(values).allMatch(value -> isCount(value) && value <= most);
    }

    /** Whether every value is 0 or 1, with no offset that could be an exposure. */
    public boolean isYesOrNo() {
        return isCountsUpTo(1) && !hasOffset();
    }

    public boolean hasOffset() {
        return Vectors.largest(offset) > 0;
    }

    /**
     * Whether the values behave as counts do. A whole number need not be one: heights and prices are stored so too. Counts
     * have an exposure, or come down to zero, or are all small.
     */
    public boolean looksLikeCounts() {
        return isCountsUpTo(Double.POSITIVE_INFINITY)
                && (hasOffset() || least() == 0 || (least() <= 5 && greatest() <= 50));
    }

    /** Whether the values could be measurements: they are neither yes or no, nor counts with an exposure. */
    public boolean couldBeMeasured() {
        return !isCountsUpTo(hasOffset() ? Double.POSITIVE_INFINITY : 1);
    }

    public double least() {
        return StatUtils.min(values);
    }

    public double greatest() {
        return StatUtils.max(values);
    }

    /** Refuses the response if any value fails a test; {@code need} says what is needed and how to get it. */
    public void require(DoublePredicate valid, String need) {
        table.refuse(row -> !valid.test(values[row]), this::describe, need);
    }

    /** "Attribute 'y' is 3". */
    public String describe(int row) {
        return "Attribute " + Words.quote(name) + " is " + Column.label(values[row]);
    }

    public static boolean isCount(double value) {
        return value >= 0 && value <= 1e15 && value == Math.rint(value);
    }
}
