package org.posterra.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.geotools.data.simple.SimpleFeatureCollection;

/** Writes layers in one format. */
public interface LayerWriter {
    /** The format's name, which is also its file extension. */
    String extension();

    /** Writes the features in their order, and tells {@code warnings} of anything the format cannot hold. */
    void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException;
}
