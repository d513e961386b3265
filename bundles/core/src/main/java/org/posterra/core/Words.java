package org.posterra.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The wording that messages share. */
public final class Words {
    private static final int LONGEST_QUOTE = 80;
    private static final int LONGEST_LIST = 30;

    private Words() {}

    /** A user's text in quotes, cut short if long, with control characters made visible. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    /** A number to four significant digits, or whole if it has more digits before the point. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        double size = Math.abs(value);
        if (size >= 1000 && size < 1e15) {
            return Long.toString(Math.round(value));
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros();
        return size < 1e-6 || size >= 1e15 ? rounded.toString() : rounded.toPlainString();
    }

    /** "1 cell" or "3 cells". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** "feature plots.17", or "feature plots.17 and 3 others" when there are four in all. */
    public static String features(String firstId, long total) {
        return "feature " + firstId + (total > 1 ? " and " + count(total - 1, "other") : "");
    }

    /** Names separated by commas, cut short if there are many. */
    public static String list(Collection<String> names) {
        String shown = names.stream().limit(LONGEST_LIST).collect(Collectors.joining(", "));
        return names.size() > LONGEST_LIST ? shown + " and " + (names.size() - LONGEST_LIST) + " more" : shown;
    }

    /** " Did you mean 'x'?" for the known name within two edits of {@code typed}, or "" if there is none. */
    public static String suggestion(String typed, Collection<String> known) {
        int allowed = typed.length() <= 4 ? 1 : 2;
        return known.stream()
                .filter(name -> Math.abs(name.length() - typed.length()) <= allowed && name.length() <= LONGEST_QUOTE)
                .filter(name -> edits(typed, name) <= allowed && edits(typed, name) < typed.length())
                .min(Comparator.comparingInt(name -> edits(typed, name)))
                .map(name -> " Did you mean " + quote(name) + "?")
                .orElse("");
    }

    /** Each capital becomes a hyphen and its small letter, as the command line spells a process or an input. */
    public static String hyphenate(String name) {
        return name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
    }

    /** A call of Posterra that a POSIX shell reads back as exactly these words. */
    public static String shellCommand(String command, List<String> words) {
        return words.stream()
                .map(word -> word.matches("[\\w.,:=/+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "./posterra " + command + " ", ""));
    }

    /** Levenshtein distance, ignoring case. */
    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0];
            row[0] = i + 1;
            for (int j = 0; j < b.length(); j++) {
                int replace = diagonal + (a.regionMatches(true, i, b, j, 1) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replace, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[b.length()];
    }
}
