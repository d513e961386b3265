package org.posterra.model.data;

import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.posterra.core.Internal;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;

/**
 * Counts an attribute of dates or months in steps of the calendar. The step is the largest that divides every gap.
 *
 * @param unit months, days or seconds
 * @param origin the earliest time, in units since 1970
 * @param monthFirst whether 01/02/2020 is in January
 * @param serial whether whole numbers are a spreadsheet's serial days
 */
@Internal
public record Timeline(ChronoUnit unit, long origin, long step, boolean monthFirst, boolean serial) {
    private static final LocalDateTime EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);
    private static final LocalDateTime SERIAL_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** So many numbers do not all fall on one day of the month by chance. */
    private static final int FEWEST_SERIALS = 6;

    /** Empty unless the attribute holds dates. Dates that are ambiguous, or mixed with other text, are refused. */
    public static Optional<Timeline> of(String name, Table table) {
        Column column = table.column(name);
        if (!column.isText() && !IntStream.range(0, table.rows()).allMatch(row -> mayBeDate(column.number(row)))) {
            return Optional.empty();
        }
        List<String> texts = IntStream.range(0, table.rows())
                .filter(row -> !column.isMissing(row))
                .mapToObj(row -> String.valueOf(column.text(row)))
                .distinct()
                .toList();
        refuseShortYears(name, table);
        List<LocalDateTime> dayFirst = moments(texts, false, false);
        List<LocalDateTime> monthFirst = moments(texts, true, false);
        boolean numbers = texts.stream().noneMatch(text -> Double.isNaN(Column.parse(text)));
        if (texts.isEmpty() || (numbers && dayFirst.size() < texts.size())) {
            List<LocalDateTime> serials = moments(texts, false, true);
            return serials.size() == texts.size() && serials.size() >= FEWEST_SERIALS && isMonthly(serials)
                    ? Optional.of(over(serials, false, true))
                    : Optional.empty();
        }
        if (dayFirst.isEmpty() && monthFirst.isEmpty()) {
            return Optional.empty();
        }
        boolean american = monthFirst.size() > dayFirst.size();
        table.refuse(
                row -> !column.isMissing(row)
                        && read(column, row, american, false).isEmpty(),
                row -> is(name, column, row),
                "its other values are dates, and this is none or has the day and month in another order. Write them all as 2020-12-31.");
        table.refuse(
                row -> dayFirst.size() == monthFirst.size()
                        && !read(column, row, true, false).equals(read(column, row, false, false)),
                row -> is(name, column, row),
                "the day and the month are ambiguous, and no value shows which comes first. Write the dates as 2020-12-31.");
        return Optional.of(over(american ? monthFirst : dayFirst, american, false));
    }

    private static boolean mayBeDate(double number) {
        // A serial day, a year and a month, or a year, a month and a day.
        return Double.isNaN(number)
                || (number == Math.rint(number)
                        && ((number >= 1e4 && number < 22e4) || (number >= 18e6 && number < 22e6)));
    }

    private static void refuseShortYears(String name, Table table) {
        Column column = table.column(name);
        table.refuse(
                row -> column.isText() && Moment.hasShortYear(String.valueOf(column.text(row))),
                row -> is(name, column, row),
                "with a year of two digits the day, month and year are ambiguous. Write the dates as 2020-12-31.");
    }

    private static String is(String name, Column column, int row) {
        return "Attribute " + Words.quote(name) + " is " + Words.quote(String.valueOf(column.text(row)));
    }

    private static List<LocalDateTime> moments(List<String> texts, boolean monthFirst, boolean serial) {
        return texts.stream()
                .flatMap(text -> read(text, monthFirst, serial).stream())
                .toList();
    }

    private static Optional<LocalDateTime> read(Column column, int row, boolean monthFirst, boolean serial) {
        return read(String.valueOf(column.text(row)), monthFirst, serial);
    }

    private static Optional<LocalDateTime> read(String text, boolean monthFirst, boolean serial) {
        return serial && text.matches("[0-9]{5}")
                ? Optional.of(SERIAL_EPOCH.plusDays(Integer.parseInt(text)))
                : Moment.parse(text, monthFirst);
    }

    /** All on one day of their month, or on the last day of a month that is too short for it. */
    private static boolean isMonthly(List<LocalDateTime> moments) {
        int day = moments.stream().mapToInt(LocalDateTime::getDayOfMonth).max().orElse(1);
        return moments.stream()
                .allMatch(moment -> moment.getDayOfMonth()
                        == Math.min(day, moment.toLocalDate().lengthOfMonth()));
    }

    private static Timeline over(List<LocalDateTime> moments, boolean monthFirst, boolean serial) {
        // The hour of a visit does not matter unless it tells two of one day apart.
        boolean withinDays =
                moments.stream().map(LocalDateTime::toLocalDate).distinct().count()
                        < moments.stream().distinct().count();
        ChronoUnit unit = withinDays ? ChronoUnit.SECONDS : isMonthly(moments) ? ChronoUnit.MONTHS : ChronoUnit.DAYS;
        long origin =
                moments.stream().mapToLong(moment -> count(moment, unit)).min().orElseThrow();
        long step = moments.stream()
                .mapToLong(moment -> count(moment, unit) - origin)
                .reduce(0, ArithmeticUtils::gcd);
        return new Timeline(unit, origin, Math.max(1, step), monthFirst, serial);
    }

    private static long count(LocalDateTime moment, ChronoUnit unit) {
        return unit.between(
                EPOCH,
                switch (unit) {
                    case MONTHS -> moment.toLocalDate().withDayOfMonth(1).atStartOfDay();
                    case DAYS -> moment.toLocalDate().atStartOfDay();
                    default -> moment;
                });
    }

    /** Each row's steps since the origin; NaN where it is missing. Text that is no date is refused. */
    public double[] steps(String name, Table table) {
        Column column = table.column(name);
        Map<String, Double> known = new HashMap<>();
        double[] steps = new double[table.rows()];
        Arrays.setAll(
                steps,
                row -> known.computeIfAbsent(
                        String.valueOf(column.text(row)),
                        text -> read(text, monthFirst, serial)
                                .map(moment -> (count(moment, unit) - origin) / (double) step)
                                .orElse(Double.NaN)));
        table.refuse(
                row -> Double.isNaN(steps[row]) && !column.isMissing(row),
                row -> is(name, column, row),
                "a date is needed, spelled as in the fit or as 2020-12-31.");
        return steps;
    }

    /** The same, counting single units. */
    Timeline inUnits() {
        return new Timeline(unit, origin, 1, monthFirst, serial);
    }

    /** The time after so many steps. */
    LocalDateTime moment(long steps) {
        return EPOCH.plus(origin + steps * step, unit);
    }

    /** The same as ISO 8601 writes it, to the month, the day or the second. */
    String text(long steps) {
        LocalDateTime moment = moment(steps);
        return (unit == ChronoUnit.SECONDS
                        ? moment
                        : unit == ChronoUnit.DAYS ? moment.toLocalDate() : YearMonth.from(moment))
                .toString();
    }

    /** "7 days". */
    String length(long steps) {
        return Words.count(steps * step, unit.name().toLowerCase(Locale.ROOT).replaceAll("s$", ""));
    }

    /** The time after so many steps, in years with a fraction, as the axis of a chart shows it. */
    public double year(double steps) {
        return EPOCH.getYear()
                + (origin + steps * step)
                        * unit.getDuration().toSeconds()
                        / ChronoUnit.YEARS.getDuration().toSeconds();
    }

    /** "steps of 7 days from 2020-01-06". */
    public String describe() {
        return "steps of " + length(1) + " from " + text(0);
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("unit", unit.name())
                .put("origin", origin)
                .put("step", step)
                .put("spelling", serial ? "serial" : monthFirst ? "month first" : "day first");
    }

    public static Timeline fromJson(JsonObject json) {
        return new Timeline(
                ChronoUnit.valueOf(json.text("unit")),
                (long) json.number("origin"),
                (long) json.number("step"),
                json.text("spelling").equals("month first"),
                json.text("spelling").equals("serial"));
    }
}
