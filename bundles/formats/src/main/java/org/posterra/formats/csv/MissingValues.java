package org.posterra.formats.csv;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.support.Source;

/** The spellings of a missing value. Some count only among numbers, since "None" and "-" can be categories. */
record MissingValues(List<String> inText, List<String> inNumbers, double[] codes) {
    private static final List<String> ANYWHERE = List.of("NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "#NULL!", "\\N");
    private static final List<String> AMONG_NUMBERS = List.of("None", "n.a.", ".", "..", "-", "--", "–", "—", "?", "؟");

    static MissingValues of(Source source) {
        return source.option(ReadOption.NA_VALUES)
                .map(list -> Arrays.stream(list.split(",")).map(Cells::trim).toList())
                .map(stated -> new MissingValues(
                        stated,
                        stated,
                        stated.stream()
                                .map(DecimalMark.POINT::plain)
                                .filter(Objects::nonNull)
                                .mapToDouble(DecimalMark::valueOfPlain)
                                .toArray()))
                .orElseGet(() -> new MissingValues(
                        ANYWHERE,
                        Stream.concat(ANYWHERE.stream(), AMONG_NUMBERS.stream()).toList(),
                        new double[0]));
    }

    boolean isMissingText(String cell) {
        return isAmong(cell, inText);
    }

    boolean isMissingNumber(String cell) {
        return isAmong(cell, inNumbers);
    }

    /** A number that was stated as missing counts in any spelling, so -9999 covers -9999.0. */
    boolean isCode(double value) {
        for (double code : codes) {
            if (code == value) {
                return true;
            }
        }
        return false;
    }

    private static boolean isAmong(String cell, List<String> spellings) {
        for (String spelling : spellings) {
            if (spelling.equalsIgnoreCase(cell)) {
                return true;
            }
        }
        return cell.isEmpty();
    }
}
