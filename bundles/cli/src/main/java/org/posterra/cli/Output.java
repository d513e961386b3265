package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.geotools.api.data.Parameter;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.formats.Formats;
import org.posterra.formats.LayerWriter;

/** An output of a process, and the file it becomes. */
record Output(Parameter<?> parameter) {
    /** The file's name when vector outputs have the given format. */
    String fileName(String format) {
        return parameter.key + "." + extension(format);
    }

    /** The names that runs with any {@code --format} give this output. */
    List<String> possibleFileNames() {
        return Formats.writableFormats().stream().map(this::fileName).distinct().toList();
    }

    /** Overviews and statistics that GIS programs cache beside a raster, and would show in place of a newer one. */
    List<String> cacheFileNames() {
        String raster = fileName(Formats.RASTER_EXTENSION);
        return isRaster() ? List.of(raster + ".ovr", raster + ".aux.xml") : List.of();
    }

    boolean isJson() {
        return Metadata.EXTENSION.of(parameter).filter("json"::equals).isPresent();
    }

    void write(Object value, Path file, LayerWriter layers, Consumer<String> warnings) throws IOException {
        if (isLayer()) {
            layers.write((SimpleFeatureCollection) value, file, warnings);
        } else if (isRaster()) {
            Formats.writeRaster((GridCoverage2D) value, file);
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

    private boolean isLayer() {
        return SimpleFeatureCollection.class.isAssignableFrom(parameter.type);
    }

    private boolean isRaster() {
        return GridCoverage2D.class.isAssignableFrom(parameter.type);
    }
}
