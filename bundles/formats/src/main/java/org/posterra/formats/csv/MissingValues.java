package org.posterra.formats.csv;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.posterra.formats.ReadOption;
import org.posterra.formats.support.Source;

/** The spellings of a missing value. Some count only among numbers, since "None" and "-" can be categories. */
record MissingValues(List<String> inText, List<String> inNumbers) {
    private static final List<String> ANYWHERE = List.of("NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "#NULL!", "\\N");
    private static final List<String> AMONG_NUMBERS = List.of("None", "n.a.", ".", "..", "-", "--", "–", "—", "?", "؟");

    static MissingValues of(Source source) {
        return source.option(ReadOption.NA_VALUES)
                .map(list -> Arrays.stream(list.split(",")).map(Cells::trim).toList())
                .map(stated -> new MissingValues(stated, stated))
                .orElseGet(() -> new MissingValues(
                        ANYWHERE,
                        Stream.concat(ANYWHERE.stream(), AMONG_NUMBERS.stream()).toList()));
    }

    boolean isMissingText(String cell) {
        return isAmong(cell, inText);
    }

    boolean isMissingNumber(String cell) {
        return isAmong(cell, inNumbers);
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
