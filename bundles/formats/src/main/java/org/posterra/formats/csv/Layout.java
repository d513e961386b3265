package org.posterra.formats.csv;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.csv.Rows.Row;
import org.posterra.formats.support.Source;

/** Where the table is in a file and what separates its columns, as judged from the first rows. */
record Layout(char delimiter, long headerLine) {
    // A tie goes to the earlier one: commas also occur in numbers and in prose.
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');
    private static final int SAMPLE_ROWS = 200;

    static Layout of(Source source, Charset charset) throws IOException {
        long statedLine =
                source.option(ReadOption.HEADER_LINE).map(Layout::lineNumber).orElse(0L);
        Optional<Character> stated = source.option(ReadOption.DELIMITER).map(Layout::delimiterNamed);
        char delimiter = stated.isPresent() ? stated.get() : detectDelimiter(source, charset, statedLine);
        if (statedLine > 0) {
            return new Layout(delimiter, statedLine);
        }
        List<Row> sample = new ArrayList<>();
        readSample(source, charset, delimiter, 0, sample);
        return new Layout(delimiter, detectHeader(source, sample));
    }

    /** The delimiter that cuts the largest share of rows into the same number of cells. */
    private static char detectDelimiter(Source source, Charset charset, long firstLine) throws IOException {
        char best = ',';
        double bestScore = 0;
        for (char delimiter : DELIMITERS) {
            List<Row> sample = new ArrayList<>();
            boolean misquoted = false;
            try {
                readSample(source, charset, delimiter, firstLine, sample);
            } catch (InputException e) {
                // Usually the wrong delimiter. If it still wins, reading the table reports the fault.
                misquoted = true;
            }
            int usual = commonest(sample, row -> row.cells().size());
            long agreeing =
                    sample.stream().filter(row -> row.cells().size() == usual).count();
            double score = usual < 2 ? 0 : agreeing / (sample.size() + (misquoted ? 1.0 : 0.0));
            if (score > bestScore) {
                best = delimiter;
                bestScore = score;
            }
        }
        return best;
    }

    /** The first row that is as wide as the usual one and mostly filled. Titles and export notes are neither. */
    private static long detectHeader(Source source, List<Row> sample) {
        if (sample.isEmpty()) {
            throw source.error("the file holds no table.");
        }
        int width = commonest(sample, Row::width);
        Row header = sample.stream()
                .filter(row -> row.width() >= width && 2 * row.filled() > width)
                .findFirst()
                .orElse(sample.get(0));
        List<Row> above = sample.subList(0, sample.indexOf(header));
        long numbers = header.cells().stream().filter(DecimalMark::isNumber).count();
        boolean mayHavePassedHeader = above.stream().anyMatch(row -> row.filled() > 1);
        if (numbers == header.filled() || (numbers > 0 && mayHavePassedHeader)) {
            throw source.error(
                    header.line(),
                    "the table seems to start here, with numbers in place of column names. Give every column a name,"
                            + " or say where the names are with --header-line.");
        }
        if (!above.isEmpty()) {
            source.warn("skipped " + Words.count(above.size(), "line") + " above the column names, which are on line "
                    + header.line() + ". If they are not, use --header-line.");
        }
        return header.line();
    }

    private static void readSample(Source source, Charset charset, char delimiter, long firstLine, List<Row> sample)
            throws IOException {
        try (Rows rows = new Rows(source, charset, delimiter)) {
            for (Row row = rows.next(); row != null && sample.size() < SAMPLE_ROWS; row = rows.next()) {
                if (row.width() > 0 && row.line() >= firstLine) {
                    source.checkTableSize(1, row.width());
                    sample.add(row);
                }
            }
        }
    }

    /** The most frequent value, the larger of equally frequent ones. */
    private static int commonest(List<Row> sample, ToIntFunction<Row> measure) {
        Map<Integer, Long> counts =
                sample.stream().collect(Collectors.groupingBy(measure::applyAsInt, Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    private static char delimiterNamed(String name) {
        if (name.equalsIgnoreCase("tab") || name.equals("\\t")) {
            return '\t';
        }
        if (!name.matches("[\t\\p{Punct}\u060C\u061B&&[^\"#]]")) {
            throw new InputException(
                    "--delimiter takes tab or one punctuation mark such as ';', not " + Words.quote(name) + ".");
        }
        return name.charAt(0);
    }

    private static long lineNumber(String text) {
        if (!text.matches("[1-9][0-9]{0,8}")) {
            throw new InputException("--header-line takes a line number from 1, not " + Words.quote(text) + ".");
        }
        return Long.parseLong(text);
    }
}
