package org.posterra.server.preview;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.Ramp;
import org.posterra.formats.RasterSeries;

/** The page's picture of a job's rasters and layers. */
public final class Preview {
    /** Its name in the job's folder. */
    public static final String FILE = "preview.json";
    /** Beside it, the value under each pixel of the rasters' pictures. */
    public static final String VALUES = "preview.values";

    public static final List<String> FILES = List.of(FILE, VALUES);

    private Preview() {}

    /** The pictures become the member {@code layers} of the document. */
    public static void write(Map<String, Object> outputs, JsonObject document, Path folder) throws IOException {
        List<JsonObject> layers = new ArrayList<>();
        try (DataOutputStream values =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(folder.resolve(VALUES))))) {
            RasterPictures rasters = new RasterPictures(values);
            for (Map.Entry<String, Object> output : outputs.entrySet()) {
                if (output.getValue() instanceof GridCoverage2D raster) {
                    List<GridCoverage2D> frames = RasterSeries.frames(raster);
                    for (GridCoverage2D one : frames.isEmpty() ? List.of(raster) : frames) {
                        JsonObject picture = rasters.draw(one).put("name", output.getKey());
                        layers.add(
                                one.getProperty(Ramp.PERIOD_KEY) instanceof String period
                                        ? picture.put("period", period)
                                        : picture);
                    }
                } else if (output.getValue() instanceof SimpleFeatureCollection layer) {
                    FeaturePicture picture = new FeaturePicture(
                            layer.getSchema(),
                            DataUtilities.list(layer),
                            layer.getSchema().getCoordinateReferenceSystem());
                    layers.add(picture.toJson().put("name", output.getKey()));
                }
            }
        }
        Files.writeString(folder.resolve(FILE), Json.write(document.put("layers", layers)));
    }
}
