package org.posterra.model.data;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A point in time as a cell spells it. A month, a quarter or a week stands for its first day. */
final class Moment {
    private static final String TIME =
            "(?:[T ]+(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.\\d+)?)? ?(?<half>[AP]M)? ?(?:Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?";
    private static final String NAME = "(?<m>\\p{L}{3,9})\\.?";
    private static final String MARK = "[-/. ]+";

    private static final Pattern YEAR_LAST =
            pattern("(?<d>\\d\\d?)" + MARK + "(?<m>\\d\\d?)" + MARK + "(?<y>\\d{4})" + TIME);
    private static final Pattern SHORT_YEAR = pattern("\\d\\d?([-/.])\\d\\d?\\1\\d\\d" + TIME);
    private static final List<Pattern> DAYS = List.of(
            pattern("(?<y>\\d{4})" + MARK + "(?<m>\\d\\d?)" + MARK + "(?<d>\\d\\d?)" + TIME),
            pattern("(?<y>(?:18|19|20|21)\\d\\d)(?<m>\\d\\d)(?<d>\\d\\d)" + TIME),
            pattern("(?<d>\\d\\d?)[-/. ]*" + NAME + "[-/, ]*(?<y>\\d{4})" + TIME),
            pattern(NAME + " (?<d>\\d\\d?),? (?<y>\\d{4})" + TIME));
    private static final List<Pattern> MONTHS = List.of(
            pattern("(?<y>\\d{4})[-/M_](?<m>\\d\\d?)"),
            pattern("(?<y>(?:18|19|20|21)\\d\\d)(?<m>\\d\\d)"),
            pattern("(?<m>\\d\\d?)[-/](?<y>\\d{4})"),
            pattern(NAME + "[-/, ]*(?<y>\\d{4})"),
            pattern("(?<y>\\d{4})[-/ ]*" + NAME));
    private static final List<Pattern> QUARTERS =
            List.of(pattern("(?<y>\\d{4})[-/ ]?Q(?<q>[1-4])"), pattern("Q(?<q>[1-4])[-/ ](?<y>\\d{4})"));
    private static final Pattern WEEK = pattern("(?<y>\\d{4})[- ]?W(?<w>\\d\\d?)");

    private Moment() {}

    private static Pattern pattern(String expression) {
        return Pattern.compile(expression, Pattern.CASE_INSENSITIVE);
    }

    /** Whether the text is a date whose year has two digits, and so could be any of its three parts. */
    static boolean hasShortYear(String text) {
        return SHORT_YEAR.matcher(text).matches();
    }

    /** Empty if the text is no date. {@code monthFirst} settles 01/02/2020. A time is taken as the clock showed it. */
    static Optional<LocalDateTime> parse(String text, boolean monthFirst) {
        try {
            return first(DAYS, text)
                    .map(parts -> day(parts, "m", "d"))
                    .or(() -> first(List.of(YEAR_LAST), text)
                            .map(parts -> monthFirst ? day(parts, "d", "m") : day(parts, "m", "d")))
                    .or(() -> period(text).map(LocalDate::atStartOfDay));
        } catch (DateTimeException impossible) {
            return Optional.empty();
        }
    }

    private static Optional<LocalDate> period(String text) {
        return first(QUARTERS, text)
                .map(parts -> LocalDate.of(whole(parts, "y"), 3 * whole(parts, "q") - 2, 1))
                .or(() -> first(List.of(WEEK), text)
                        .map(parts -> LocalDate.of(whole(parts, "y"), 1, 4)
                                .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, whole(parts, "w"))
                                .with(DayOfWeek.MONDAY)))
                .or(() ->
                        first(MONTHS, text).map(parts -> LocalDate.of(whole(parts, "y"), month(parts.group("m")), 1)));
    }

    private static LocalDateTime day(Matcher parts, String month, String day) {
        int hour = whole(parts, "hour");
        if (parts.group("half") != null) {
            hour = hour % 12 + (parts.group("half").equalsIgnoreCase("PM") ? 12 : 0);
        }
        return LocalDateTime.of(
                whole(parts, "y"),
                month(parts.group(month)),
                whole(parts, day),
                hour,
                whole(parts, "minute"),
                whole(parts, "second"));
    }

    /** From a number or the start of an English name; 0, which no date has, if it is neither. */
    private static int month(String text) {
        return Character.isDigit(text.charAt(0))
                ? Integer.parseInt(text)
                : Stream.of(Month.values())
                        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
    }

    private static int whole(Matcher parts, String group) {
        return Integer.parseInt(Objects.requireNonNullElse(parts.group(group), "0"));
    }

    private static Optional<Matcher> first(List<Pattern> patterns, String text) {
        return patterns.stream()
                .map(pattern -> pattern.matcher(text))
                .filter(Matcher::matches)
                .findFirst();
    }
}
