package org.posterra.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.raster.TileFile;
import org.posterra.formats.ascii.AsciiGrid;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.csv.CoordinateColumns;
import org.posterra.formats.csv.CsvLayerReader;
import org.posterra.formats.csv.CsvLayerWriter;
import org.posterra.formats.geojson.GeoJsonReader;
import org.posterra.formats.geojson.GeoJsonWriter;
import org.posterra.formats.geopackage.GeoPackageReader;
import org.posterra.formats.geopackage.GeoPackageWriter;
import org.posterra.formats.geotiff.GeoTiff;
import org.posterra.formats.geotiff.GeoTiffInput;
import org.posterra.formats.gml.GmlReader;
import org.posterra.formats.shapefile.ShapefileReader;
import org.posterra.formats.shapefile.ShapefileWriter;
import org.posterra.formats.style.LayerStyle;
import org.posterra.formats.style.Qml;
import org.posterra.formats.style.RasterStyle;
import org.posterra.formats.style.Sld;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.TextFiles;
import org.posterra.formats.xlsx.XlsxReader;

/** The way in to every format. A file that cannot be read gives an {@link InputException} that names it. */
public final class Formats {
    /** The extension of what {@link #writeRaster} writes. */
    public static final String RASTER_EXTENSION = "tif";
    /** The extension of what {@code writeStyle} writes. */
    public static final String STYLE_EXTENSION = "sld";
    /** The extension of the style that {@code writeStyles} adds for QGIS. */
    public static final String QGIS_STYLE_EXTENSION = "qml";

    private static final List<LayerReader> READERS = List.of(
            new CsvLayerReader(),
            new GeoJsonReader(),
            new GeoPackageReader(),
            new ShapefileReader(),
            new XlsxReader(),
            new RasterLayerReader(),
            new GmlReader());
    private static final List<LayerWriter> WRITERS =
            List.of(new GeoPackageWriter(), new GeoJsonWriter(), new ShapefileWriter(), new CsvLayerWriter());

    private Formats() {}

    /**
     * Reads the layers of one call, each by its extension. {@link ReadOption#X} and {@link ReadOption#Y} apply to the
     * tables that have such columns, and at least one must. The layers are read-only: each pass makes new features.
     */
    public static List<SimpleFeatureCollection> readLayers(
            List<Path> files, Map<ReadOption, String> options, Consumer<String> warnings) {
        List<SimpleFeatureCollection> layers = new ArrayList<>();
        List<String> repairs = new ArrayList<>();
        for (Path file : files) {
            Map<ReadOption, String> own = new HashMap<>(options);
            if (!fileOf(file).equals(file)) {
                own.put(
                        ReadOption.LAYER,
                        file.toString().substring(fileOf(file).toString().length() + 1));
            }
            Source source = new Source(fileOf(file), own, repairs::add);
            source.checkReadable();
            try {
                layers.add(readerOf(source).read(source));
            } catch (IOException e) {
                throw source.unreadable(e);
            }
        }
        CoordinateColumns.checkUsed(options, layers);
        repairs.forEach(warnings);
        return layers;
    }

    /** The file that a path of the form FILE#LAYER names; any other path as it is. */
    public static Path fileOf(Path path) {
        String name = String.valueOf(path.getFileName());
        return Files.exists(path) || name.lastIndexOf('#') < 1
                ? path
                : path.resolveSibling(name.substring(0, name.lastIndexOf('#')));
    }

    /** An ASCII grid, or a GeoTIFF, which must stay in place while the coverage is in use. */
    public static GridCoverage2D readRaster(Path file, Consumer<String> warnings) {
        Source source = new Source(file, Map.of(), warnings);
        source.checkPresent();
        if (!source.extension().equals("asc")) {
            return GeoTiffInput.read(source);
        }
        source.checkReadable();
        try {
            return AsciiGrid.read(source);
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }

    /** The whole of a UTF-8 text file. */
    public static String readText(Path file) {
        Source source = new Source(file, Map.of(), warning -> {});
        source.checkReadable();
        try {
            return TextFiles.readUtf8(source);
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }

    /** The extensions of the files that {@link #readLayers} reads. */
    public static List<String> readableExtensions() {
        return READERS.stream().flatMap(reader -> reader.extensions().stream()).toList();
    }

    /** The names that {@link #layerWriter} knows, the default first. */
    public static List<String> writableFormats() {
        return WRITERS.stream().map(LayerWriter::extension).toList();
    }

    public static LayerWriter layerWriter(String format) {
        return WRITERS.stream()
                .filter(writer -> writer.extension().equalsIgnoreCase(format))
                .findFirst()
                .orElseThrow(() -> new InputException("This version cannot write the format " + Words.quote(format)
                        + "; --format takes one of: " + Words.list(writableFormats()) + "."
                        + Words.suggestion(format, writableFormats())));
    }

    /** Writes a cloud-optimised GeoTIFF with the coverage's CRS and no-data value. */
    public static void writeRaster(GridCoverage2D coverage, Path file) throws IOException {
        writeRaster(coverage, file, Progress.NONE);
    }

    public static void writeRaster(GridCoverage2D coverage, Path file, Progress progress) throws IOException {
        GeoTiff.write(coverage, file, false, progress);
    }

    /** Frees the disk that holds a large output's cells, which cannot be read afterwards. Any other value is left alone. */
    public static void release(Object output) {
        if (output instanceof GridCoverage2D coverage && coverage.getProperty(TileFile.KEY) instanceof TileFile file) {
            file.close();
        }
    }

    /** Writes an SLD 1.0 whose colours are fitted to the coverage's values. */
    public static void writeStyle(GridCoverage2D coverage, Path file) throws IOException {
        try (OutputStream sld = Files.newOutputStream(file)) {
            Sld.write(RasterStyle.of(coverage), LayerWriter.stem(file), sld);
        }
    }

    /** Writes an SLD 1.0 whose classes are fitted to the layer's values. */
    public static void writeStyle(SimpleFeatureCollection layer, Path file) throws IOException {
        try (OutputStream sld = Files.newOutputStream(file)) {
            Sld.write(LayerStyle.of(layer, UnaryOperator.identity()), LayerWriter.stem(file), sld);
        }
    }

    /** Writes one style, as SLD and as QML, beside the coverage's file. */
    public static void writeStyles(GridCoverage2D coverage, Path file) throws IOException {
        RasterStyle style = RasterStyle.of(coverage);
        try (OutputStream sld = openBeside(file, STYLE_EXTENSION);
                OutputStream qml = openBeside(file, QGIS_STYLE_EXTENSION)) {
            Sld.write(style, LayerWriter.stem(file), sld);
            Qml.write(style, qml);
        }
    }

    /** The same beside a file that this writer has made of the layer. */
    public static void writeStyles(SimpleFeatureCollection layer, LayerWriter writer, Path file) throws IOException {
        LayerStyle style = LayerStyle.of(layer, attribute -> writer.nameInFile(layer.getSchema(), attribute));
        try (OutputStream sld = openBeside(file, STYLE_EXTENSION);
                OutputStream qml = openBeside(file, QGIS_STYLE_EXTENSION)) {
            Sld.write(style, LayerWriter.stem(file), sld);
            Qml.write(style, qml);
        }
    }

    private static OutputStream openBeside(Path file, String extension) throws IOException {
        return Files.newOutputStream(LayerWriter.beside(file, extension));
    }

    private static LayerReader readerOf(Source source) {
        return READERS.stream()
                .filter(reader -> reader.extensions().contains(source.extension()))
                .findFirst()
                .orElseThrow(() -> source.error("this version reads layers from files that end in one of: "
                        + Words.list(readableExtensions()) + ". Export the layer as one of those."));
    }
}
