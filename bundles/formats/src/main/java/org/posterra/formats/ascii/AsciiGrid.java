package org.posterra.formats.ascii;

import java.awt.image.DataBuffer;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.posterra.core.InputException;
import org.posterra.core.NoData;
import org.posterra.core.Words;
import org.posterra.formats.support.CrsText;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.TextFiles;

/** Reads an ESRI ASCII grid, with the CRS of its .prj. No-data becomes NaN. */
public final class AsciiGrid {
    private static final double MOST_CELLS = 200_000_000;

    /** The ends of a float's range mean no-data, however the header rounds them. */
    private static final double LARGEST_VALUE = 3.4e38;

    private final Source source;
    private final BufferedReader lines;
    private StringTokenizer words = new StringTokenizer("");
    private long line;

    private AsciiGrid(Source source, BufferedReader lines) {
        this.source = source;
        this.lines = lines;
    }

    public static GridCoverage2D read(Source source) throws IOException {
        try (BufferedReader lines = new BufferedReader(TextFiles.open(source, TextFiles.charsetOf(source)))) {
            return new AsciiGrid(source, lines).read();
        }
    }

    private GridCoverage2D read() throws IOException {
        Map<String, Double> header = new HashMap<>();
        String word = next();
        for (; word.matches("(?i)n(cols|rows)|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value"); word = next()) {
            header.put(word.toLowerCase(Locale.ROOT), number(next()));
        }
        double width = header.getOrDefault("ncols", 0.0);
        double height = header.getOrDefault("nrows", 0.0);
        double dx = header.getOrDefault("dx", header.getOrDefault("cellsize", 0.0));
        double dy = header.getOrDefault("dy", header.getOrDefault("cellsize", 0.0));
        double left = header.getOrDefault("xllcorner", header.getOrDefault("xllcenter", Double.NaN) - dx / 2);
        double bottom = header.getOrDefault("yllcorner", header.getOrDefault("yllcenter", Double.NaN) - dy / 2);
        if (!(width >= 1
                && height >= 1
                && width % 1 == 0
                && height % 1 == 0
                && dx > 0
                && dy > 0
                && Double.isFinite(left + bottom + dx * width + dy * height))) {
            throw source.error("an ASCII grid must start with ncols, nrows, xllcorner, yllcorner and cellsize.");
        }
        if (width * height > Math.min(MOST_CELLS, (double) Files.size(source.file()))) {
            throw source.error("its header gives more cells than the file holds, or than the limit of "
                    + Words.number(MOST_CELLS) + ".");
        }
        // The format's own default, for a header that names no value.
        NoData noData = new NoData(new double[] {header.getOrDefault("nodata_value", -9999.0)}, DataBuffer.TYPE_DOUBLE);
        float[][] cells = new float[(int) height][(int) width];
        for (float[] row : cells) {
            for (int column = 0; column < row.length; column++) {
                double value = number(word);
                row[column] = noData.covers(value) || Math.abs(value) > LARGEST_VALUE ? Float.NaN : (float) value;
                word = next();
            }
        }
        if (!word.isEmpty()) {
            throw source.error(line, "there are more values than ncols times nrows.");
        }
        CoordinateReferenceSystem crs = source.sidecar("prj")
                .map(Source::latinText)
                .map(wkt -> CrsText.parse(source, wkt))
                .orElse(DefaultEngineeringCRS.GENERIC_2D);
        return new GridCoverageFactory()
                .create(
                        source.stem(),
                        cells,
                        new ReferencedEnvelope(left, left + dx * width, bottom, bottom + dy * height, crs));
    }

    /** Empty at the end of the file. */
    private String next() throws IOException {
        while (!words.hasMoreTokens()) {
            String text = lines.readLine();
            if (text == null) {
                return "";
            }
            line++;
            words = new StringTokenizer(text);
        }
        return words.nextToken();
    }

    /** Some programs write a decimal comma; nothing here has a thousands separator. */
    private double number(String word) {
        try {
            return word.equalsIgnoreCase("nan") ? Double.NaN : new BigDecimal(word.replace(',', '.')).doubleValue();
        } catch (NumberFormatException e) {
            InputException refusal = source.error(
                    line,
                    word.isEmpty()
                            ? "there are fewer values than ncols times nrows."
                            : Words.quote(word) + " is not a number.");
            refusal.addSuppressed(e);
            throw refusal;
        }
    }
}
