package org.posterra.formats.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;

/** Writes layers in one format. */
public interface LayerWriter {
    /** The format's name, which is also its file extension. */
    String extension();

    /** The extensions of files that belong with one of this format: those it may write, and indexes that others add. */
    default List<String> companions() {
        return List.of();
    }

    /** What an attribute is called in the file, if the format cannot hold every name. */
    default String nameInFile(SimpleFeatureType type, String attribute) {
        return attribute;
    }

    /** A file's name without its extension. */
    static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceAll("\\.[^.]*$", "");
    }

    /** The file with the same stem and another extension. */
    static Path beside(Path file, String extension) {
        return file.resolveSibling(stem(file) + "." + extension);
    }

    /** Writes the features in their order, and tells {@code warnings} of anything the format cannot hold. */
    void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException;
}
