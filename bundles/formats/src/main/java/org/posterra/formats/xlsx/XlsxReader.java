package org.posterra.formats.xlsx;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.csv.CsvLayerReader;
import org.posterra.formats.support.Archive;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;

/**
 * Reads one sheet by writing it out as a delimited table, line for row, and reading that. So titles, empty rows,
 * missing values, digits and types are all settled as for CSV, and a message's line is the sheet's row.
 */
public final class XlsxReader implements LayerReader {
    @Override
    public List<String> extensions() {
        return List.of("xlsx");
    }

    @Override
    public SimpleFeatureCollection read(Source source) throws IOException {
        Path folder = Files.createTempDirectory("posterra-sheet");
        Path table = folder.resolve(String.valueOf(source.file().getFileName()));
        try (Archive archive = new Archive(source)) {
            Workbook workbook = new Workbook(source, archive);
            String sheet = sheet(source, workbook.sheets());
            int[] size = new int[2];
            workbook.read(sheet, (row, column, text) -> {
                size[0] = row;
                size[1] = Math.max(size[1], column);
                source.checkTableSize(size[0], size[1]);
            });
            if (size[0] == 0) {
                throw source.error("the sheet " + Words.quote(sheet) + " is empty. Choose another with --layer.");
            }
            try (Writer out = Files.newBufferedWriter(table)) {
                copy(workbook, sheet, size[1], out);
            }
            Map<ReadOption, String> options = new HashMap<>(source.options());
            options.put(ReadOption.DELIMITER, ",");
            options.remove(ReadOption.ENCODING);
            return new CsvLayerReader().read(new Source(table, options, source.warnings()));
        } finally {
            Files.deleteIfExists(table);
            Files.delete(folder);
        }
    }

    /** Workbooks often have spare sheets, so the first is taken unless one is named. */
    private static String sheet(Source source, List<String> sheets) {
        if (sheets.size() < 2 || source.option(ReadOption.LAYER).isPresent()) {
            return source.chooseLayer(sheets);
        }
        source.warn("read the first of the sheets " + Words.list(sheets) + ". Choose another with --layer.");
        return sheets.get(0);
    }

    private static void copy(Workbook workbook, String sheet, int width, Writer out) throws IOException {
        int[] at = {1, 1};
        workbook.read(sheet, (row, column, text) -> {
            for (; at[0] < row; at[0]++) {
                out.write(",".repeat(width - at[1]) + "\n");
                at[1] = 1;
            }
            out.write(",".repeat(column - at[1])
                    + '"'
                    + text.replace("\"", "\"\"").replaceAll("\\R", " ")
                    + '"');
            at[1] = column;
        });
        out.write(",".repeat(width - at[1]) + "\n");
    }
}
