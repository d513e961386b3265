package org.posterra.formats.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.TextFiles;

/** The rows of a delimited file, one at a time. */
final class Rows implements Closeable {
    private static final int LONGEST_CELL = 1 << 22;
    // The tokeniser lets an unclosed quote swallow the rest of the file. It then swallows this last line too.
    private static final String LAST_LINE = "\uFFFF";

    private final Source source;
    private final Reader text;
    private final Iterator<CsvRecord> records;
    private long line;

    /** Trimmed cells, and the line on which they start. */
    record Row(long line, List<String> cells) {
        /** The number of cells up to the last that is filled. */
        int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }

        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    Rows(Source source, Charset charset, char delimiter) throws IOException {
        this.source = source;
        this.text = new WithLastLine(TextFiles.open(source, charset));
        this.records = CsvReader.builder()
                .fieldSeparator(delimiter)
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .maxBufferSize(LONGEST_CELL)
                .ofCsvRecord(text)
                .iterator();
    }

    /** The next row, blank ones included; null at the end. */
    @Nullable
    Row next() throws IOException {
        try {
            if (!records.hasNext()) {
                return null;
            }
            CsvRecord record = records.next();
            line = record.getStartingLineNumber();
            String last = record.getField(record.getFieldCount() - 1);
            if (last.endsWith("\n" + LAST_LINE)) {
                throw source.error(line, "a quote is opened and never closed. Close it or remove it.");
            }
            if (last.equals(LAST_LINE) && !records.hasNext()) {
                return null;
            }
            return new Row(line, record.getFields().stream().map(Cells::trim).toList());
        } catch (CsvParseException e) {
            throw source.error(
                    line + 1,
                    "a quote is out of place, or the row passes the limits of 10000 columns and 4 million characters"
                            + " a cell. A quote inside quoted text must be doubled.");
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private static final class WithLastLine extends Reader {
        private final Reader file;
        private final Reader ending = new StringReader("\n" + LAST_LINE);

        WithLastLine(Reader file) {
            this.file = file;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = file.read(buffer, offset, length);
            return count < 0 ? ending.read(buffer, offset, length) : count;
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
