package org.posterra.formats.support;

import java.io.IOException;
import java.util.List;
import org.geotools.data.simple.SimpleFeatureCollection;

/** Reads layers in one format. */
public interface LayerReader {
    /** In lower case, without the dot. */
    List<String> extensions();

    /** The features in the file's order, with the ids {@code <file stem>.1} onwards. */
    SimpleFeatureCollection read(Source source) throws IOException;
}
