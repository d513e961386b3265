package org.posterra.model.data;

import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;

/**
 * Evenly spaced periods, numbered from zero, over an attribute of whole numbers or dates. They count by value, so a gap
 * in the data is a period with none.
 *
 * @param timeline present for dates, whose values are then its units
 * @param first the value at period zero
 * @param lastObserved the last period with a response; later ones come from rows that are only to be predicted
 * @param grouped whether a period takes in every value up to the next, and not just its own
 */
@Internal
public record Periods(
        String attribute,
        Optional<Timeline> timeline,
        long first,
        long step,
        int size,
        int lastObserved,
        boolean grouped) {
    public static final int MOST = 5000;

    /** By default the step is the largest that divides every gap. For dates it is in months, days or seconds, as the dates need. */
    public static Periods of(String attribute, Table all, Table used, OptionalInt step) {
        Optional<Timeline> timeline = Timeline.of(attribute, all).map(Timeline::inUnits);
        double[] values = values(attribute, timeline, all);
        all.refuse(
                row -> !Double.isNaN(values[row]) && !(values[row] % 1 == 0 && Math.abs(values[row]) < 1e15),
                row -> "The time " + Words.quote(attribute) + " is " + Column.label(values[row]),
                notATime());
        long[] known = Arrays.stream(values)
                .filter(Double::isFinite)
                .mapToLong(value -> (long) value)
                .distinct()
                .sorted()
                .toArray();
        double[] observed = values(attribute, timeline, used);
        long length = step.isPresent()
                ? step.getAsInt()
                : Arrays.stream(known).map(value -> value - known[0]).reduce(0, ArithmeticUtils::gcd);
        DoubleSummaryStatistics span =
                Arrays.stream(observed).filter(Double::isFinite).summaryStatistics();
        long last = length == 0 ? 0 : (long) (span.getMax() - known[0]) / length;
        if (length == 0 || last == (long) (span.getMin() - known[0]) / length) {
            throw new InputException("All the responses are in one period of " + Words.quote(attribute)
                    + ", so there is no change to model. Leave the time out, or give data for more periods.");
        }
        long size = (known[known.length - 1] - known[0]) / length + 1;
        if (size > MOST) {
            throw new InputException(
                    "The time " + Words.quote(attribute) + " spans " + size + " steps of " + lengthOf(length, timeline)
                            + "; the limit is " + MOST
                            + ". Check its first and last values, or use a coarser time such as months or years. A term's step= groups times too.");
        }
        return new Periods(attribute, timeline, known[0], length, (int) size, (int) last, step.isPresent());
    }

    private static String notATime() {
        return "a time must be a whole number, such as a year, or a date such as 2020-12 or 2020-12-31.";
    }

    private static double[] values(String attribute, Optional<Timeline> timeline, Table table) {
        if (timeline.isPresent()) {
            return timeline.get().steps(attribute, table);
        }
        Column column = table.column(attribute);
        table.refuse(
                row -> !column.isMissing(row) && Double.isNaN(column.number(row)),
                row -> "The time " + Words.quote(attribute) + " is " + Words.quote(String.valueOf(column.text(row))),
                notATime());
        return IntStream.range(0, table.rows()).mapToDouble(column::number).toArray();
    }

    private static String lengthOf(long length, Optional<Timeline> timeline) {
        return timeline.map(dates -> dates.length(length)).orElse(Long.toString(length));
    }

    /** Each row's period, which may be negative or past the last; NaN where the time is missing or falls between two. */
    public double[] of(Table table) {
        return Vectors.map(values(attribute, timeline, table), value -> {
            double position = (value - first) / step;
            return Math.abs(position) < 1e6 && (grouped || position % 1 == 0) ? Math.floor(position) : Double.NaN;
        });
    }

    /** Why a row has no period. */
    public String whyNone() {
        return Words.quote(attribute) + " is missing, or is not one of the fit's " + describe();
    }

    /** The period that a user names. A year may be given as a moment in it, as a map server's request has it. */
    public int find(String text) {
        String value = isYears() && text.matches("\\d{4}-\\d\\d.*") ? text.substring(0, 4) : text.strip();
        double period =
                of(new Table(
                        1, row -> "given", Map.of(attribute, () -> Column.ofText(row -> value)), Optional.empty()))[0];
        if (Double.isNaN(period)) {
            throw new InputException("The period " + Words.quote(text) + " is not one of the fit's " + describe()
                    + ". The last with data is " + label(lastObserved) + ".");
        }
        return (int) period;
    }

    private boolean isYears() {
        return timeline.isEmpty() && first >= 1000 && first + step * size < 3000;
    }

    /** As the attribute could hold it. */
    public String label(int period) {
        long value = first + period * step;
        return timeline.map(dates -> dates.text(value)).orElse(Long.toString(value));
    }

    /** For a file's name: the start of a period as 20201231, with T235959 if need be; a number that is no year as it is. */
    public String stamp(int period) {
        long value = first + period * step;
        return timeline.map(dates -> dates.moment(value)
                        .format(DateTimeFormatter.ofPattern(
                                dates.unit() == ChronoUnit.SECONDS ? "uuuuMMdd'T'HHmmss" : "uuuuMMdd", Locale.ROOT)))
                .orElse(isYears() ? value + "0101" : Long.toString(value));
    }

    /** On a chart's axis: the attribute's value, or for dates the year with a fraction. */
    public double position(int period) {
        double value = first + period * step;
        return timeline.map(dates -> dates.year(value)).orElse(value);
    }

    /** "steps of 2 from 2011". */
    public String describe() {
        return "steps of " + lengthOf(step, timeline) + " from " + label(0);
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("attribute", attribute)
                .put("first", first)
                .put("step", step)
                .put("size", size)
                .put("lastObserved", lastObserved)
                .put("grouped", grouped);
        timeline.ifPresent(dates -> json.put("timeline", dates.toJson()));
        return json;
    }

    public static Periods fromJson(JsonObject json) {
        Periods periods = new Periods(
                json.text("attribute"),
                json.find("timeline").map(Timeline::fromJson),
                (long) json.number("first"),
                (long) json.number("step"),
                json.integer("size"),
                json.integer("lastObserved"),
                json.flag("grouped"));
        if (periods.step < 1
                || periods.size > MOST
                || periods.lastObserved < 1
                || periods.lastObserved >= periods.size) {
            throw new InputException("its periods are damaged");
        }
        return periods;
    }

    /** The fitted period that is nearest to any. */
    @Internal
    public int nearest(int period) {
        return Math.max(0, Math.min(size() - 1, period));
    }
}
