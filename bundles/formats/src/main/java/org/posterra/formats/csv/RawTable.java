package org.posterra.formats.csv;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.formats.csv.Rows.Row;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.Tally;

/** A table's text by column name, and the line on which each row starts. */
record RawTable(Map<String, RawColumn> columns, int[] lines) {
    static RawTable read(Source source, Charset charset, Layout layout) throws IOException {
        try (Rows rows = new Rows(source, charset, layout.delimiter())) {
            Row header = rows.next();
            while (header != null && header.line() < layout.headerLine()) {
                header = rows.next();
            }
            if (header == null || header.line() != layout.headerLine() || header.width() == 0) {
                throw source.error(layout.headerLine(), "there are no column names here. Check --header-line.");
            }
            source.checkTableSize(1, header.width());
            List<RawColumn> columns =
                    header.cells().stream().map(name -> new RawColumn()).toList();
            int[] lines = readBody(source, rows, header, columns);
            return new RawTable(named(source, header, columns), lines);
        }
    }

    private static int[] readBody(Source source, Rows rows, Row header, List<RawColumn> columns) throws IOException {
        IntStream.Builder lines = IntStream.builder();
        Tally emptyRows = new Tally();
        Tally shortRows = new Tally();
        Tally emptyBeforeData = new Tally();
        for (Row row = rows.next(); row != null; row = rows.next()) {
            List<String> cells = row.cells();
            if (row.width() == 0) {
                emptyRows.add(row.line());
                continue;
            }
            // Empty rows at the very end are not worth a warning.
            emptyBeforeData.setTo(emptyRows);
            if (row.width() > (cells.size() > columns.size() ? header.width() : columns.size())) {
                throw source.error(
                        row.line(),
                        "there are " + row.width() + " values for the " + Words.count(header.width(), "column name")
                                + " on line " + header.line() + ". Put quotes around values that hold the delimiter,"
                                + " or check --delimiter and --header-line.");
            }
            if (cells.size() < header.width()) {
                shortRows.add(row.line());
            }
            source.checkTableSize(columns.get(0).size() + 1L, columns.size());
            for (int i = 0; i < columns.size(); i++) {
                columns.get(i).add(i < cells.size() ? cells.get(i) : "");
            }
            lines.add((int) row.line());
        }
        emptyBeforeData.report(source, "empty row", "skipped %s.");
        shortRows.report(source, "row", "found too few values in %s, and took the last columns as missing there.");
        return lines.build().toArray();
    }

    private static Map<String, RawColumn> named(Source source, Row header, List<RawColumn> columns) {
        Map<String, RawColumn> byName = new LinkedHashMap<>();
        List<String> madeUp = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            String name = Cells.text(header.cells().get(i)).replaceAll("\\R|\\t", " ");
            if (name.isEmpty()) {
                if (columns.get(i).isBlank()) {
                    continue;
                }
                name = Layers.freeName("column_" + (i + 1), header.cells());
                madeUp.add(name);
            }
            if (byName.put(name, columns.get(i)) != null) {
                throw source.error(
                        header.line(),
                        "two columns are named " + Words.quote(name)
                                + ". Rename one, or say where the names are with --header-line.");
            }
        }
        if (!madeUp.isEmpty()) {
            source.warn("found " + Words.count(madeUp.size(), "column") + " with no name, now called "
                    + Words.list(madeUp) + ".");
        }
        return byName;
    }
}
