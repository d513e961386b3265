package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.Progress;
import org.posterra.formats.Formats;
import org.posterra.formats.RasterSeries;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.ports.Metadata;

/** An output of a process, and the file it becomes. */
record Output(Parameter<?> parameter) {
    /** The file's name when vector outputs have the given format. */
    String fileName(String format) {
        return isSeries() ? parameter.key : parameter.key + "." + extension(format);
    }

    /** The names that runs with any {@code --format} give this output. */
    List<String> possibleFileNames() {
        return Formats.writableFormats().stream().map(this::fileName).distinct().toList();
    }

    /** Its styles, its format's other files, and what GIS programs cache beside it and would show in place of newer data. */
    List<String> companionNames(LayerWriter layers) {
        List<String> extensions = isRaster()
                ? List.of(Formats.RASTER_EXTENSION + ".ovr", Formats.RASTER_EXTENSION + ".aux.xml")
                : layers.companions();
        return (isRaster() && !isSeries()) || isLayer()
                ? Stream.concat(Stream.of(Formats.STYLE_EXTENSION, Formats.QGIS_STYLE_EXTENSION), extensions.stream())
                        .map(extension -> parameter.key + "." + extension)
                        .toList()
                : List.of();
    }

    boolean isJson() {
        return Metadata.EXTENSION.of(parameter).filter("json"::equals).isPresent();
    }

    void write(Object value, Path file, LayerWriter layers, Consumer<String> warnings, Progress progress)
            throws IOException {
        if (isLayer()) {
            layers.write((SimpleFeatureCollection) value, file, warnings);
            Formats.writeStyles((SimpleFeatureCollection) value, layers, file);
        } else if (isSeries()) {
            RasterSeries.write((GridCoverage2D) value, file);
        } else if (isRaster()) {
            Formats.writeRaster((GridCoverage2D) value, file, progress);
            Formats.writeStyles((GridCoverage2D) value, file);
        } else {
            Files.writeString(file, (String) value);
        }
    }

    private String extension(String format) {
        if (isLayer()) {
            return format;
        }
        if (isRaster()) {
            return Formats.RASTER_EXTENSION;
        }
        return Metadata.EXTENSION
                .of(parameter)
                .orElseThrow(() -> new IllegalStateException("Output " + parameter.key + " has no file extension"));
    }

    /** It becomes a folder. */
    boolean isSeries() {
        return Metadata.SERIES.of(parameter).isPresent();
    }

    boolean isLayer() {
        return SimpleFeatureCollection.class.isAssignableFrom(parameter.type);
    }

    boolean isRaster() {
        return GridCoverage2D.class.isAssignableFrom(parameter.type);
    }
}
