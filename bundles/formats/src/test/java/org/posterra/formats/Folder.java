package org.posterra.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.formats.common.ReadOption;

/** Passes text and layers through real files, and keeps the warnings. */
final class Folder {
    final List<String> warnings = new ArrayList<>();
    final Map<ReadOption, String> options = new EnumMap<>(ReadOption.class);
    private final Path path;

    Folder(Path path) {
        this.path = path;
    }

    static List<Object> column(SimpleFeatureCollection layer, String name) {
        return DataUtilities.list(layer).stream()
                .map(feature -> feature.getAttribute(name))
                .toList();
    }

    static List<List<Object>> rows(SimpleFeatureCollection layer) {
        return DataUtilities.list(layer).stream()
                .map(SimpleFeature::getAttributes)
                .toList();
    }

    static List<String> geometries(SimpleFeatureCollection layer) {
        return DataUtilities.list(layer).stream()
                .map(feature -> String.valueOf(feature.getDefaultGeometry()))
                .toList();
    }

    Folder with(ReadOption option, String value) {
        options.put(option, value);
        return this;
    }

    Path save(String name, byte[] content) {
        try {
            return Files.write(path.resolve(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path save(String name, String text) {
        return save(name, text.getBytes(StandardCharsets.UTF_8));
    }

    SimpleFeatureCollection read(Path file) {
        return Formats.readLayers(List.of(file), options, warnings::add).get(0);
    }

    SimpleFeatureCollection csv(String text) {
        return read(save("sites.csv", text));
    }

    /** Single quotes stand for double ones. */
    SimpleFeatureCollection geoJson(String text) {
        return read(save("sites.geojson", text.replace('\'', '"')));
    }

    String written(SimpleFeatureCollection layer, String format) throws IOException {
        return Files.readString(write(layer, format));
    }

    Path write(SimpleFeatureCollection layer, String format) throws IOException {
        Path file = path.resolve("written." + format);
        Formats.layerWriter(format).write(layer, file, warnings::add);
        return file;
    }
}
